using System.Text.RegularExpressions;

namespace Aftershock.Ingest.Formats.Tables;

/// <summary>A column's title without case, spaces or punctuation, and apart from it the unit, as in "Depth (km)".</summary>
internal readonly partial record struct ColumnTitle(string Name, string Unit)
{
    /// <summary>The names of each <see cref="Column"/>, in the order of that enum. Each list is in order of preference.</summary>
    private static readonly string[][] Vocabulary = Array.ConvertAll(
        [
            "time origintime datetime timestamp eventtime timestring tanggalwaktu tanggaljam waktu jam pukul ot",
            "date origindate tanggal tgl",
            "year yr yyyy tahun thn decimalyear",
            "month mon mo bulan bln",
            "day dy dd tanggal tgl hari",
            "hour hr hh jam",
            "minute min mi mn menit mnt",
            "second sec ss seconds detik dtk",
            "timezone tz zonawaktu",
            "zona zone",
            "latitude lat lintang lintangselatan lintangutara",
            "longitude longtitude lon long lng bujur bujurtimur bujurbarat",
            "depth kedalaman dep dalam",
            "mag magnitude magnitudo mw ml m magnituda kekuatan mww mb ms",
            "magtype magnitudetype tipemagnitudo jenismagnitudo",
            "id eventid",
            "net",
            "updated",
            "place eventlocationname wilayah remark location lokasi region regionname daerah keterangan",
            "eventtype",
            "type jenis et",
            "status",
            "catalogid",
        ],
        (string names) => names.Split(' '));

    public static ColumnTitle Parse(string title)
    {
        var match = Pattern().Match(Excerpt.From(title).Trim('"').Trim());
        var name = string.Concat(match.Groups["name"].Value.Where(char.IsLetterOrDigit)).ToLowerInvariant();
        var unit = Filler().Replace(name, "") switch
        {
            "lintangselatan" => "LS",
            "bujurbarat" => "BB",
            _ => match.Groups["unit"].Value,
        };
        return new ColumnTitle(name, NormalizeUnit(unit));
    }

    /// <summary>Returns a unit in capitals and without decoration: "° LS" is LS, and "hh:mm:ss WIB" is WIB.</summary>
    public static string NormalizeUnit(string text)
    {
        var unit = text.Trim().Trim('(', ')', '[', ']', ' ').ToUpperInvariant();
        return ZoneInUnit().Match(unit) is { Success: true } zone
            ? zone.Value.Replace(" ", "", StringComparison.Ordinal)
            : Degrees().Replace(unit, "").Trim('°', ' ') switch
            {
                "SOUTH" or "SELATAN" => "S",
                "WEST" or "BARAT" => "W",
                var other => other,
            };
    }

    /// <summary>The positions of all the titles for a column, in order of preference.</summary>
    public static int[] LocateAll(ColumnTitle[] titles, Column column) =>
    [
        .. Vocabulary[(int)column].Select(name => Array.FindIndex(titles, title => title.Name == name)).Where(index => index >= 0),
    ];

    /// <summary>Spells out the parts of a time that only their place identifies: "mm" is a month after a year, else a minute.</summary>
    public static void NameTimeParts(ColumnTitle[] titles)
    {
        for (var i = 1; i < titles.Length; i++)
        {
            var name = titles[i].Name switch
            {
                "mm" when Follows(Column.Year) => "month",
                "h" when Follows(Column.Day) => "hour",
                "mm" when Follows(Column.Hour) => "minute",
                "m" when Follows(Column.Hour) && titles.ElementAtOrDefault(i + 1).Name == "s" => "minute",
                "s" or "sc" when Follows(Column.Minute) => "second",
                var other => other,
            };
            titles[i] = titles[i] with { Name = name };

            bool Follows(Column column) => Vocabulary[(int)column].Contains(titles[i - 1].Name);
        }
    }

    /// <summary>Each <see cref="Column"/>'s position among some titles, or -1.</summary>
    public static int[] Locate(ColumnTitle[] titles)
    {
        var plain = Array.ConvertAll(titles, title => Filler().Replace(title.Name, ""));
        return Array.ConvertAll(Vocabulary, names => names
            .Select(name => Array.FindIndex(titles, title => title.Name == name))
            .Concat(names.Select(name => Array.IndexOf(plain, name)))
            .FirstOrDefault(index => index >= 0, -1));
    }

    [GeneratedRegex(
        @"^(?<name>.*?)(\s*[(\[/](?<unit>[^)\]]*)[)\]]?|[\s_]*(?<unit>km|utc|gmt|wib|wita|wit|deg)|[\s_](?<unit>m|ls|lu|bt|bb))?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture)]
    private static partial Regex Pattern();

    [GeneratedRegex(@"\b(WIB|WITA|WIT|(UTC|GMT)( ?[-+] ?[0-9:]+)?)\b", RegexOptions.ExplicitCapture)]
    private static partial Regex ZoneInUnit();

    // People type a superscript o or zero for a degree sign. It becomes a plain character when the sheet is saved as text.
    [GeneratedRegex(@"^(DEG(REES?)?|DERAJAT|[°º˚⁰O0])[\s.,_]*")]
    private static partial Regex Degrees();

    // Words that add nothing, as in "Waktu Gempa" or "Epicentre latitude".
    [GeneratedRegex("gempabumi|gempa|kejadian|asal|garis|episenter|epicent(er|re)|hypocent(er|re)|focal|origin|preferred|event|dan|and")]
    private static partial Regex Filler();
}
