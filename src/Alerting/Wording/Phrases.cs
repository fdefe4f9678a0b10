using Aftershock.Alerting.Rules;
using Aftershock.Models;
using Aftershock.Models.Geography;
using static System.FormattableString;

namespace Aftershock.Alerting.Wording;

/// <summary>A message formatter for numbers, times and places, in a recipient's language and time zone.</summary>
public sealed record Phrases(Language Language, TimeZoneInfo Zone)
{
    private static readonly string[] Compass = ["N", "NE", "E", "SE", "S", "SW", "W", "NW"];
    private static readonly string[] IndonesianCompass =
        ["utara", "timur laut", "timur", "tenggara", "selatan", "barat daya", "barat", "barat laut"];
    private static readonly string[] IndonesianMonths =
        ["Jan", "Feb", "Mar", "Apr", "Mei", "Jun", "Jul", "Agu", "Sep", "Okt", "Nov", "Des"];
    private static readonly string[] IndonesianZones =
        ["WIB", "WITA", "WIT", "Asia/Jakarta", "Asia/Pontianak", "Asia/Makassar", "Asia/Jayapura"];

    /// <summary>Rounds a probability to the precision that a forecast has. It never says certain or impossible.</summary>
    internal string FormatProbability(double probability) => probability switch
    {
        > 0.95 => Translate("lebih dari 95%", "more than 95%"),
        >= 0.1 => Invariant($"{Translate("sekitar", "about")} {5 * Math.Round(20 * probability)}%"),
        >= 0.0095 => Invariant($"{Translate("sekitar", "about")} {Math.Round(100 * probability)}%"),
        >= 1e-4 => $"{Translate("sekitar 1 dari", "about 1 in")} {Number((1 / probability).ToSignificant(1), "#,0")}",
        _ => Translate("kurang dari 1 dari 10.000", "less than 1 in 10,000"),
    };

    internal string Level(AlertLevel level) => level switch
    {
        AlertLevel.Elevated => Translate("meningkat", "elevated"),
        AlertLevel.High => Translate("tinggi", "high"),
        _ => Translate("sangat tinggi", "very high"),
    };

    internal string Magnitude(double magnitude) => $"M{Number(magnitude, "0.0")}";

    internal string Distance(double km) => $"{Number(km, "0")} km";

    internal string Period(double hours) => hours >= 48 && hours % 24 == 0
        ? $"{Number(hours / 24, "0")} {Translate("hari", "days")}"
        : $"{Number(hours, "0.#")} {Translate("jam", hours == 1 ? "hour" : "hours")}";

    internal string Time(DateTimeOffset time)
    {
        var local = TimeZoneInfo.ConvertTime(time, Zone);
        var zone = local.Offset.TotalHours switch
        {
            7 or 8 or 9 when IndonesianZones.Contains(Zone.Id, StringComparer.OrdinalIgnoreCase) => IndonesianZones[local.Offset.Hours - 7],
            0 => "UTC",
            _ => Invariant($"UTC{local:zzz}"),
        };
        return Language == Language.Id
            ? Invariant($"{local.Day} {IndonesianMonths[local.Month - 1]} {local:yyyy} pukul {local:HH.mm} {zone}")
            : Invariant($"{local:d MMM yyyy, HH:mm} {zone}");
    }

    internal string Place(NearbyTown town) => town switch
    {
        _ when Language == Language.En => town.ToString(),
        { DistanceKm: < 10 } => $"dekat {town.Name}",
        _ => $"{Distance(town.DistanceKm)} {IndonesianCompass[Math.Max(0, Array.IndexOf(Compass, town.Direction))]} {town.Name}",
    };

    /// <summary>Lists the first few names, and says how many more there are.</summary>
    internal string FormatList(IReadOnlyList<string> names, int maxCount)
    {
        var listed = string.Join(", ", names.Take(maxCount));
        return names.Count > maxCount
            ? Invariant($"{listed} {Translate("dan", "and")} {names.Count - maxCount} {Translate("lainnya", "more")}")
            : listed;
    }

    internal string Translate(string indonesian, string english) => Language == Language.Id ? indonesian : english;

    private string Number(double value, string format)
    {
        var text = value.ToString(format, System.Globalization.CultureInfo.InvariantCulture);
        return Language == Language.Id ? string.Concat(text.Select(SwapSeparator)) : text;

        static char SwapSeparator(char c) => c switch
        {
            '.' => ',',
            ',' => '.',
            _ => c,
        };
    }
}
