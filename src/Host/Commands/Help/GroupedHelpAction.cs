using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace Aftershock.Host.Commands;

/// <summary>Lists the program's commands in their groups. The help of a single command is left to System.CommandLine.</summary>
internal sealed class GroupedHelpAction(IReadOnlyList<CommandGroup> groups) : SynchronousCommandLineAction
{
    private const int LineWidth = 80;

    /// <summary>Help is shown even though the required command or options are missing.</summary>
    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        if (parseResult.CommandResult.Command is not RootCommand root)
        {
            return new HelpAction().Invoke(parseResult);
        }

        var output = parseResult.InvocationConfiguration.Output;
        var nameWidth = groups.SelectMany(Rows).Max(row => row.Name.Length);
        output.WriteLine(root.Description);
        output.WriteLine();
        output.WriteLine("Usage: aftershock COMMAND [options]");
        foreach (var group in groups)
        {
            output.WriteLine();
            output.WriteLine($"{group.Heading}:");
            foreach (var (name, description) in Rows(group))
            {
                WriteWrapped(output, $"  {name.PadRight(nameWidth)} ", FirstSentence(description));
            }
        }

        output.WriteLine();
        output.WriteLine("To see the monitor at work, start with 'aftershock demo'.");
        output.WriteLine("'aftershock COMMAND --help' lists a command's options.");
        output.WriteLine("'aftershock --version' shows the version.");
        return 0;
    }

    /// <summary>A command such as 'fit' cannot be run by itself, so each of its subcommands gets a row in its place.</summary>
    private static IEnumerable<(string Name, string Description)> Rows(CommandGroup group) => group.Commands
        .SelectMany(command => command.Subcommands.DefaultIfEmpty(command))
        .Select(command => (command.FullName(), command.Description!));

    private static string FirstSentence(string text) => $"{text.Split(". ")[0].TrimEnd('.')}.";

    private static void WriteWrapped(TextWriter output, string prefix, string text)
    {
        var line = prefix;
        foreach (var word in text.Split(' '))
        {
            if (line.Length + 1 + word.Length > LineWidth)
            {
                output.WriteLine(line);
                line = new string(' ', prefix.Length);
            }

            line += $" {word}";
        }

        output.WriteLine(line);
    }
}
