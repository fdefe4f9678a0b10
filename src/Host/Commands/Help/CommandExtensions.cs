using System.CommandLine;

namespace Aftershock.Host.Commands;

internal static class CommandExtensions
{
    /// <summary>The words that name a command on the command line, such as "fit etas". It is empty for the root.</summary>
    public static string FullName(this Command command) =>
        string.Join(' ', command.Parents.OfType<Command>().Append(command).Where(x => x is not RootCommand).Select(x => x.Name));
}
