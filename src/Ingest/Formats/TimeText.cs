using System.Globalization;
using System.Text.RegularExpressions;
using Aftershock.Models;

namespace Aftershock.Ingest.Formats;

/// <summary>
/// A time parser for dates and times as people and spreadsheets write them, independent of culture and machine time zone.
/// </summary>
public sealed partial class TimeText(TimeZoneInfo? zone, Func<DateOrder>? dateOrder = null)
{
    private static readonly string[] MonthNames =
        ["jan", "feb peb", "mar", "apr", "may mei", "jun", "jul", "aug agu agt ags", "sep", "oct okt", "nov nop", "dec des"];

    /// <summary>Whether a time without a zone was taken for UTC.</summary>
    public bool AssumedUtc { get; private set; }

    /// <summary>An IANA name such as Asia/Jakarta, an offset such as +07:00, UTC, WIB, WITA or WIT.</summary>
    public static TimeZoneInfo ParseZone(string text)
    {
        if (Offset(text.Trim()) is { } offset)
        {
            return TimeZoneInfo.CreateCustomTimeZone(text, offset, text, text);
        }

        return TimeZoneInfo.TryFindSystemTimeZoneById(text, out var found)
            ? found
            : throw new InvalidInputException(
                $"unknown time zone '{text}'; use a name such as Asia/Jakarta or WIB, or an offset such as +07:00");
    }

    /// <exception cref="InvalidInputException">The text is no time.</exception>
    public DateTimeOffset Parse(string text)
    {
        // Nearly every catalogue has this one form, and the general pattern is ten times slower.
        if (text is [_, _, _, _, '-', _, _, '-', _, _, 'T', _, _, ':', _, _, ':', _, _, '.', _, _, _, 'Z']
            && DateTimeOffset.TryParseExact(
                $"{text.AsSpan(0, 23)}0000Z", "O", CultureInfo.InvariantCulture, DateTimeStyles.None, out var quick))
        {
            return quick;
        }

        var match = Pattern().Match(text);
        if (!match.Success)
        {
            throw new InvalidInputException(HourLost().IsMatch(text)
                ? $"time '{Excerpt.From(text)}' has lost its hour, as a spreadsheet does with fractions of a second; format it as hh:mm:ss"
                : $"time '{Excerpt.From(text)}' is not a date and time such as 2018-09-28T10:02:45Z");
        }

        // As a number, 17.50 loses its last zero.
        if (match.Groups["mark"].Value == "." && match.Groups["minute"].Length == 1 && !match.Groups["seconds"].Success)
        {
            throw new InvalidInputException(
                $"time '{Excerpt.From(text)}' has one digit for its minutes, as when a spreadsheet takes it for a number; "
                + "save it as hh:mm");
        }

        try
        {
            var local = Date(match) + TimeOfDay(match);
            return new DateTimeOffset(local, ResolveOffset(match, local)).ToUniversalTime();
        }
        catch (ArgumentException error)
        {
            throw new InvalidInputException($"time '{Excerpt.From(text)}' does not exist", error);
        }
    }

    internal DateTimeOffset? ParseOrNull(string text)
    {
        try
        {
            return Parse(text);
        }
        catch (InvalidInputException)
        {
            return null;
        }
    }

    /// <summary>The order of day and month, if a date shows it, as 28/09/2018 does.</summary>
    internal static DateOrder InferDateOrder(string text)
    {
        var match = Pattern().Match(text);
        return (Number(match, "first"), Number(match, "second")) switch
        {
            ( > 12, _) => DateOrder.DayFirst,
            (_, > 12) => DateOrder.MonthFirst,
            _ => DateOrder.Unknown,
        };
    }

    internal static bool IsTime(string text) => Pattern().IsMatch(text);

    internal static bool HasZone(string text) => Pattern().Match(text).Groups["zone"].Success;

    internal static bool HasTimeOfDay(string text) => Pattern().Match(text).Groups["hour"].Success;

    /// <summary>The offset that a zone's abbreviation or number stands for.</summary>
    internal static TimeSpan? Offset(string text)
    {
        var match = OffsetPattern().Match(text);
        if (match.Success)
        {
            var offset = new TimeSpan(Number(match, "hours"), Number(match, "minutes"), 0);
            if (offset > TimeSpan.FromHours(14))
            {
                return null;
            }

            return match.Groups["sign"].Value == "+" ? offset : -offset;
        }

        return text.ToUpperInvariant() switch
        {
            "Z" or "UTC" or "GMT" or "UT" => TimeSpan.Zero,
            "WIB" => TimeSpan.FromHours(7),
            "WITA" => TimeSpan.FromHours(8),
            "WIT" => TimeSpan.FromHours(9),
            _ => null,
        };
    }

    private static int Number(Match match, string group) =>
        match.Groups[group].Success ? int.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture) : 0;

    private static TimeSpan TimeOfDay(Match match)
    {
        var hour = Number(match, "hour");
        var minute = Number(match, "minute");
        var second = Number(match, "seconds");
        if (match.Groups["half"].Success)
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThan(hour, 12);
            hour = (hour % 12) + (match.Groups["half"].Value is "p" or "P" ? 12 : 0);
        }

        // Catalogues round 59.996 seconds up to 60.00, and there are leap seconds.
        ArgumentOutOfRangeException.ThrowIfGreaterThan(second, 60);
        var fraction = match.Groups["fraction"].Value.PadRight(7, '0')[..7];
        return new TimeOnly(hour, minute).ToTimeSpan() + TimeSpan.FromSeconds(second)
            + TimeSpan.FromTicks(long.Parse(fraction, CultureInfo.InvariantCulture));
    }

    [GeneratedRegex(
        """
        ^(?>\s*)((sen|sel|rab|kam|jum|sab|min|mon|tue|wed|thu|fri|sat|sun)[a-z']*,?\s)?(
            (?<year>[0-9]{4})[-/.](?<month>[0-9]{1,2})[-/.](?<day>[0-9]{1,2})
          | (?<year>[0-9]{4})(?<month>[0-9]{2})(?<day>[0-9]{2})
          | (?<first>[0-9]{1,2})[-/.](?<second>[0-9]{1,2})[-/.](?<year>[0-9]{4}|[0-9]{2})
          | (?<day>[0-9]{1,2})[-\s](?<name>[a-z]{3})[a-z]*\.?[-\s](?<year>[0-9]{4}|[0-9]{2})
          | (?<name>[a-z]{3})[a-z]*\.?\s(?<day>[0-9]{1,2}),?\s(?<year>[0-9]{4})
        )
        (
            (T|,?(?>\s+)((pukul|-)\s)?)
            (
                (?<hour>[0-9]{1,2})(?<mark>[:.])(?<minute>[0-9]{1,2})(\k<mark>(?<seconds>[0-9]{1,2})([.,](?<fraction>[0-9]+))?)?
              | (?<hour>[0-9]{2})(?<minute>[0-9]{2})(?<seconds>[0-9]{2})(\.(?<fraction>[0-9]+))?
            )
            (\s*(?<half>[ap])\.?m\.?)?
        )?
        (?>\s*)(?<zone>[a-z]{1,4}|(UTC|GMT)?[-+][0-9:]{1,5})?\s*$
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Pattern();

    [GeneratedRegex(@"^(UTC|GMT)?(?<sign>[-+])(?<hours>[0-9]{1,2})(:?(?<minutes>[0-5][0-9]))?$", RegexOptions.ExplicitCapture)]
    private static partial Regex OffsetPattern();

    [GeneratedRegex("(^| )[0-9]{1,2}:[0-9]{2}[.,][0-9]$")]
    private static partial Regex HourLost();

    private DateTime Date(Match match)
    {
        var year = Number(match, "year");
        var month = Number(match, "month");
        var day = Number(match, "day");
        if (match.Groups["year"].Length == 2)
        {
            throw new InvalidInputException(
                $"time '{match.Value}' has a two-digit year, which could be of any century; save years with four digits");
        }

        if (match.Groups["name"].Success)
        {
            month = 1 + Array.FindIndex(
                MonthNames, names => names.Contains(match.Groups["name"].Value, StringComparison.OrdinalIgnoreCase));
        }
        else if (match.Groups["first"].Success)
        {
            var first = Number(match, "first");
            var second = Number(match, "second");
            var order = first == second ? DateOrder.DayFirst : dateOrder?.Invoke();
            if (order is not (DateOrder.DayFirst or DateOrder.MonthFirst))
            {
                throw new InvalidInputException($"time '{match.Value}' must start with the year, as in 2018-09-28");
            }

            day = order == DateOrder.DayFirst ? first : second;
            month = order == DateOrder.DayFirst ? second : first;
        }

        return new DateTime(year, month, day, 0, 0, 0, DateTimeKind.Unspecified);
    }

    private TimeSpan ResolveOffset(Match match, DateTime local)
    {
        if (match.Groups["zone"] is { Success: true, Value: var name })
        {
            return Offset(name)
                ?? throw new InvalidInputException($"time '{match.Value}' has the unknown zone '{name}'; use Z or an offset");
        }

        AssumedUtc |= zone is null;
        return zone?.GetUtcOffset(local) ?? TimeSpan.Zero;
    }
}
