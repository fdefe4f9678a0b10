using System.CommandLine;

namespace Aftershock.Host.Commands;

/// <summary>What every command shares: a terminal, --json, and an action that can be stopped.</summary>
internal abstract class AftershockCommand : Command
{
    private readonly Option<bool> _json = new("--json") { Description = "Print one JSON document instead of a summary." };

    protected AftershockCommand(string name, string description, Terminal terminal)
        : base(name, description)
    {
        Terminal = terminal;
        Options.Add(_json);
        SetAction(RunAsync);
    }

    protected Terminal Terminal { get; }

    protected bool WantsJson(ParseResult parsed) => parsed.GetValue(_json);

    /// <returns>The exit code.</returns>
    protected abstract Task<int> RunAsync(ParseResult parsed, CancellationToken stop);

    /// <summary>Prints a result: the JSON document with --json, and otherwise one line of text.</summary>
    protected void WriteResult(ParseResult parsed, object json, string line)
    {
        if (WantsJson(parsed))
        {
            Terminal.WriteJson(json);
        }
        else
        {
            Terminal.Out.WriteLine(line);
        }
    }
}
