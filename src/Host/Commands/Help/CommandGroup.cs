using System.CommandLine;

namespace Aftershock.Host.Commands;

/// <summary>The commands that one kind of user needs, as --help lists them.</summary>
internal sealed record CommandGroup(string Heading, IReadOnlyList<Command> Commands);
