using System.Globalization;
using System.Text.RegularExpressions;
using Aftershock.Models;
using static System.FormattableString;

namespace Aftershock.Ingest.Formats.Tables;

/// <summary>Puts a row's time together as one text, from one column, from a date and a time, or from up to seven parts.</summary>
internal sealed partial class RowTimeParser
{
    private bool _hasDecimalYears;

    /// <summary>Whether some row had a date alone.</summary>
    public bool LackedTimeOfDay { get; private set; }

    public string Read(TableRows row)
    {
        var date = row[Column.Date];
        var time = row[Column.Time];
        if (time is [_, _, _, _, '-', _, _, '-', _, _, 'T', .., 'Z'] && !time.StartsWith("1899", StringComparison.Ordinal))
        {
            return time;
        }

        var text = Join(row, date, time);
        if (text.Length == 0)
        {
            throw new InvalidInputException("time is missing");
        }

        if (BareNumber().IsMatch(text))
        {
            return FromUnixTime(text);
        }

        LackedTimeOfDay |= !TimeText.HasTimeOfDay(text) && TimeText.IsTime(text);

        // A column called only "zone" may as well name a source zone.
        var zone = row[Column.AnyZone] is [>= 'A', _, ..] any && TimeText.Offset(any) is not null ? any : row[Column.Zone];
        return zone.Length > 0 && !TimeText.HasZone(text) ? $"{text} {zone}" : text;
    }

    /// <summary>Seconds or milliseconds since 1970, for any time from 1977. A smaller count could be a date such as 201809281002.</summary>
    private static string FromUnixTime(string text)
    {
        var count = double.Parse(text.Replace(',', '.'), CultureInfo.InvariantCulture);
        return count switch
        {
            >= 2.1e8 and < 4e9 => DateTimeOffset.UnixEpoch.AddSeconds(count).ToString("O"),
            >= 2.1e11 and < 4e12 => DateTimeOffset.UnixEpoch.AddMilliseconds(count).ToString("O"),
            < 1e5 => throw new InvalidInputException($"time '{text}' is a number, perhaps a spreadsheet's; format that column as a date"),
            _ => text,
        };
    }

    private static int ReadInteger(TableRows row, Column column)
    {
        var name = column.ToString().ToLowerInvariant();
        var value = NumberParser.Required(name, row[column]);
        return value is >= 0 and < 100 && double.IsInteger(value)
            ? (int)value
            : throw new InvalidInputException(Invariant($"{name} is {value}"));
    }

    private static string TimeInParts(TableRows row)
    {
        var seconds = NumberParser.Optional("second", row[Column.Second]) ?? 0;
        var minute = row.Header[Column.Minute] >= 0 ? ReadInteger(row, Column.Minute) : 0;
        return Invariant($"{ReadInteger(row, Column.Hour):00}:{minute:00}:{seconds:00.0######}");
    }

    [GeneratedRegex("^[0-9]{1,14}([.,][0-9]+)?$")]
    private static partial Regex BareNumber();

    // Spreadsheets keep a date as midnight of that day, and a time of day as one on their day zero.
    [GeneratedRegex(@"[T ]0?0:00(:00(\.0+)?)?Z?$")]
    private static partial Regex Midnight();

    [GeneratedRegex("^(1899-12-3[01]|1900-01-0[01]|30/12/1899|12/30/1899)[T ]")]
    private static partial Regex DayZero();

    private string Join(TableRows row, string date, string time)
    {
        var header = row.Header;
        if (header.HasDateInParts && date.Length <= 4)
        {
            date = DateInParts(row);
        }

        time = date.Length > 0 ? DayZero().Replace(time, "") : time;
        if (time.Length >= 10 && (TimeText.HasTimeOfDay(time) || time.All(char.IsAsciiDigit)))
        {
            return time;
        }

        var isHourAlone = header[Column.Time] < 0 || (header[Column.Time] == header[Column.Hour] && time.Length <= 2);
        if (header[Column.Hour] >= 0 && isHourAlone && row[Column.Hour].Length > 0 && !TimeText.HasTimeOfDay(Midnight().Replace(date, "")))
        {
            time = row[Column.Hour].Contains(':', StringComparison.Ordinal) ? row[Column.Hour] : TimeInParts(row);
        }

        if (date.Length == 0)
        {
            return time;
        }

        return time.Length == 0 ? date : $"{Midnight().Replace(date, "")} {time}";
    }

    private string DateInParts(TableRows row)
    {
        var year = NumberParser.Required("year", row[Column.Year]);
        var day = ReadInteger(row, Column.Day);
        if (row[Column.Month] is [>= 'A', ..] name)
        {
            return Invariant($"{day} {name} {year}");
        }

        // A decimal year may be rounded across the new year, which the month then shows.
        var month = ReadInteger(row, Column.Month);
        _hasDecimalYears |= !double.IsInteger(year);
        var whole = (month, day) switch
        {
            (12, >= 28) when _hasDecimalYears => Math.Round(year) - 1,
            (1, <= 4) when _hasDecimalYears => Math.Round(year),
            _ => Math.Floor(year),
        };
        return Invariant($"{whole}-{month:00}-{day:00}");
    }
}
