using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;

namespace Aftershock.Support;

/// <summary>A logger that keeps its warnings and errors.</summary>
public sealed class RecordingLogger : ILogger
{
    public ConcurrentQueue<(string Message, Exception Exception)> Entries { get; } = new();

    /// <summary>All that a log could show, with inner exceptions and stack traces.</summary>
    public string Text => string.Join('\n', Entries.Select(entry => $"{entry.Message}\n{entry.Exception}"));

    public IDisposable BeginScope<TState>(TState state)
        where TState : notnull => null;

    public bool IsEnabled(LogLevel logLevel) => logLevel >= LogLevel.Warning;

    public void Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception exception, Func<TState, Exception, string> formatter)
    {
        if (IsEnabled(logLevel))
        {
            Entries.Enqueue((formatter(state, exception), exception));
        }
    }
}
