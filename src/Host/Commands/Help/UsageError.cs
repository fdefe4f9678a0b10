using System.CommandLine;
using System.CommandLine.Parsing;
using Aftershock.Host.Common;

namespace Aftershock.Host.Commands;

/// <summary>What is wrong with a command line, and the command whose help explains it.</summary>
internal sealed record UsageError(Command Command, IReadOnlyList<string> Messages)
{
    // Two letters in the wrong order count as two edits.
    private const int MaxEdits = 2;
    private const int MinAbbreviationLength = 3;

    /// <summary>A long list of commands would bury the suggestion, so it is then left out.</summary>
    private bool HasSuggestion { get; init; }

    /// <summary>An unknown command or option is reported alone, because the parser's other errors mostly follow from it.</summary>
    /// <returns>Null if the command line can be run.</returns>
    public static UsageError? Find(string[] args, ParseResult parsed)
    {
        if ((FindUnknownCommand(args, parsed.RootCommandResult.Command) ?? FindUnknownOptions(args, parsed)) is { } unknown)
        {
            return unknown;
        }

        return parsed.Errors.Count > 0 ? new UsageError(parsed.CommandResult.Command, [.. parsed.Errors.Select(x => x.Message)]) : null;
    }

    public void Write(TextWriter output)
    {
        foreach (var message in Messages)
        {
            output.WriteLine($"error: {message}");
        }

        if (Command.Subcommands.Count > 0 && !HasSuggestion)
        {
            output.WriteLine($"Commands: {string.Join(", ", Command.Subcommands.Select(x => x.Name))}");
        }

        output.WriteLine(Command is RootCommand ? "See 'aftershock --help'." : $"See 'aftershock {Command.FullName()} --help'.");
    }

    /// <summary>Reads the words themselves, because the parser forgives an unknown one when --help follows it.</summary>
    private static UsageError? FindUnknownCommand(string[] args, Command root)
    {
        var command = root;
        foreach (var word in args.TakeWhile(word => word.Length > 0 && char.IsLetterOrDigit(word[0])))
        {
            if (command.Subcommands.Count == 0)
            {
                break;
            }

            if (command.Subcommands.FirstOrDefault(x => x.Name == word) is not { } next)
            {
                var suggestion = SuggestCommand(word, command);
                return new UsageError(command, [Describe("command", word, suggestion)]) { HasSuggestion = suggestion is not null };
            }

            command = next;
        }

        return null;
    }

    /// <summary>Also finds 'fit etas' for 'etas', and '--help' for 'help'.</summary>
    private static string? SuggestCommand(string word, Command parent)
    {
        var known = parent.Subcommands.Concat(parent.Subcommands.SelectMany(x => x.Subcommands)).ToList();
        var nearest = Nearest(word, [.. known.Select(x => x.Name), .. OptionNames(parent)]);
        return known.Find(x => x.Name == nearest)?.FullName() ?? nearest;
    }

    private static UsageError? FindUnknownOptions(string[] args, ParseResult parsed)
    {
        // The parser takes an unknown option for a file, or for one more value of an option that has several, such as --catalog.
        var result = parsed.CommandResult;
        var takenAsValues = result.Children
            .Where(x => x is ArgumentResult or OptionResult { Option.AllowMultipleArgumentsPerToken: true })
            .SelectMany(x => x.Tokens.Select(token => token.Value))
            .Where(word => !Path.Exists(word));
        var known = OptionNames(result.Command);
        var messages = args.TakeWhile(word => word != "--")
            .Intersect(parsed.UnmatchedTokens.Concat(takenAsValues))
            .Where(LooksLikeOption)
            .Select(word => word.Split('=')[0])
            .Except(known)
            .Select(name => Describe("option", name, Nearest(name, known)))
            .ToList();
        return messages.Count > 0 ? new UsageError(result.Command, messages) : null;
    }

    /// <summary>A negative number is not an option, and neither is the "-" that stands for standard input.</summary>
    private static bool LooksLikeOption(string word) =>
        word.StartsWith('-') && word.TrimStart('-') is [var first, ..] && char.IsLetter(first);

    private static List<string> OptionNames(Command command) => [.. command.Options.Select(x => x.Name).Union(["--help"])];

    /// <summary>The name that the word abbreviates, if any others only extend it, and else the name that is spelt most like it.</summary>
    private static string? Nearest(string word, List<string> known)
    {
        var longer = known.FindAll(name => name.StartsWith(word, StringComparison.OrdinalIgnoreCase));
        var shortest = longer.Find(name => longer.TrueForAll(other => other.StartsWith(name, StringComparison.Ordinal)));
        if (shortest is not null && word.TrimStart('-').Length >= MinAbbreviationLength)
        {
            return shortest;
        }

        return Spelling.Nearest(word, known, MaxEdits);
    }

    private static string Describe(string kind, string word, string? suggestion) =>
        suggestion is null ? $"unknown {kind} '{word}'" : $"unknown {kind} '{word}'; did you mean '{suggestion}'?";
}
