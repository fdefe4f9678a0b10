using Aftershock.Host.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;

namespace Aftershock.Host.Tests;

public class TextLogFormatterTests
{
    private readonly FakeTimeProvider _clock = new(new DateTimeOffset(2018, 9, 28, 10, 2, 44, TimeSpan.Zero));

    [Fact]
    public void A_failure_of_the_outside_world_names_its_exception_without_a_stack_trace()
    {
        var line = Format(new TextLogFormatter(_clock), "Not written: disk full", Thrown(new IOException("disk full")));

        Assert.Equal($"2018-09-28T10:02:44Z warn: Cache[7] Not written: disk full [IOException]{Environment.NewLine}", line);
    }

    [Fact]
    public void A_fault_of_the_program_has_its_stack_trace_and_so_has_every_failure_when_debugging()
    {
        var fault = Format(new TextLogFormatter(_clock), "Refit failed", Thrown(new InvalidOperationException("no such key")));
        var debugged = Format(new TextLogFormatter(_clock) { AlwaysShowsStackTrace = true }, "Not written", Thrown(new IOException()));

        Assert.Contains("InvalidOperationException: no such key", fault);
        Assert.All([fault, debugged], line => Assert.Contains($"{nameof(TextLogFormatterTests)}.{nameof(Thrown)}", line));
    }

    [Fact]
    public void Text_from_outside_cannot_start_a_new_line()
    {
        var line = Format(new TextLogFormatter(_clock), "Rejected a\nb", Thrown(new IOException("c\r\nd")));

        Assert.EndsWith("Rejected a b [IOException: c d]", Assert.Single(line.Split('\n', StringSplitOptions.RemoveEmptyEntries)).Trim());
    }

    private static Exception Thrown(Exception error)
    {
        try
        {
            throw error;
        }
        catch (Exception caught)
        {
            return caught;
        }
    }

    private static string Format(TextLogFormatter formatter, string text, Exception error)
    {
        using var writer = new StringWriter();
        formatter.Write(new LogEntry<string>(LogLevel.Warning, "Cache", 7, text, error, (state, _) => state), null, writer);
        return writer.ToString();
    }
}
