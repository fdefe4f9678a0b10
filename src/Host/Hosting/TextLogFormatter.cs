using System.Globalization;
using Aftershock.Host.Common;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Logging.Console;

namespace Aftershock.Host.Hosting;

/// <summary>
/// Writes one line for each entry. A failure of the outside world names its exception, and a fault of the program adds the stack trace.
/// The framework's formatter would print a stack trace for every network failure.
/// </summary>
internal sealed class TextLogFormatter(TimeProvider clock) : ConsoleFormatter("aftershock")
{
    public bool AlwaysShowsStackTrace { get; init; }

    public bool UsesColour { get; init; }

    public override void Write<TState>(in LogEntry<TState> logEntry, IExternalScopeProvider? scopeProvider, TextWriter textWriter)
    {
        var text = logEntry.Formatter(logEntry.State, logEntry.Exception);
        if (logEntry.Exception is { } error)
        {
            text = $"{text} [{Describe(error, text)}]";
        }

        // Text from outside must not be able to start a line that looks like an entry.
        var line = text.ReplaceLineEndings(" ");
        var time = clock.GetUtcNow().ToString("yyyy-MM-ddTHH:mm:ssZ", CultureInfo.InvariantCulture);
        textWriter.WriteLine($"{time} {Label(logEntry.LogLevel)}: {logEntry.Category}[{logEntry.EventId.Id}] {line}");
    }

    private string Describe(Exception error, string text)
    {
        if (AlwaysShowsStackTrace || !error.IsExpected())
        {
            return error.ToString();
        }

        var type = error.GetType().Name;
        return text.Contains(error.Message, StringComparison.Ordinal) ? type : $"{type}: {error.Message}";
    }

    private string Label(LogLevel level)
    {
        var (label, ansiColour) = level switch
        {
            LogLevel.Trace => ("trce", 37),
            LogLevel.Debug => ("dbug", 37),
            LogLevel.Information => ("info", 32),
            LogLevel.Warning => ("warn", 33),
            LogLevel.Error => ("fail", 31),
            _ => ("crit", 31),
        };
        return UsesColour ? $"\e[{ansiColour}m{label}\e[0m" : label;
    }
}
