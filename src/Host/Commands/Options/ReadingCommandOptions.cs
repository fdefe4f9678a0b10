using System.CommandLine;
using Aftershock.Ingest.Formats;
using Aftershock.Ingest.Reports;
using Aftershock.Models;

namespace Aftershock.Host.Commands;

/// <summary>The options that say how files and times are read.</summary>
internal sealed class ReadingCommandOptions(Command command, Terminal terminal)
{
    public const int MaxSkippedShown = 10;

    private readonly Option<string> _zone =
        command.AddOption("--time-zone", "ZONE", "The zone of times that name none, such as Asia/Jakarta or WIB. Default: UTC.");
    private readonly Option<string> _dateOrder = command.AddOption("--date-order", "dmy|mdy", "How to read a date such as 03/04/2020.");

    public ReadOptions Options(ParseResult parsed) => new()
    {
        TimeZone = parsed.Read(_zone, null, TimeText.ParseZone),
        DateOrder = parsed.Read(_dateOrder, DateOrder.Unknown, text => text switch
        {
            "dmy" => DateOrder.DayFirst,
            "mdy" => DateOrder.MonthFirst,
            _ => throw new InvalidInputException($"'{text}' is not dmy or mdy"),
        }),
        Now = TimeProvider.System.GetUtcNow(),
        Warn = terminal.Warn,
    };

    public DateTimeOffset? Time(ParseResult parsed, Option<string> option)
    {
        var times = new TimeText(Options(parsed).TimeZone);
        var time = parsed.Read<DateTimeOffset?>(option, null, text => times.Parse(text));
        if (times.AssumedUtc)
        {
            terminal.Warn($"{option.Name} has no time zone, and is taken as {time?.ToIso()}");
        }

        return time;
    }

    public void WarnOfSkipped(IReadOnlyList<Skipped> skipped) => WarnOfSkipped(skipped, skipped.Count);

    public void WarnOfSkipped(IEnumerable<Skipped> first, int count)
    {
        foreach (var row in first.Take(MaxSkippedShown))
        {
            terminal.Warn($"skipped {row.Where}: {row.Reason}");
        }

        if (count > MaxSkippedShown)
        {
            terminal.Warn($"{count - MaxSkippedShown} more were skipped; 'aftershock catalog FILE --json' lists them all");
        }
    }
}
