using System.Text.RegularExpressions;

namespace Aftershock.Ingest.Formats.Tables;

/// <summary>A column's title without case, spaces or punctuation, and apart from it the unit, as in "Depth (km)".</summary>
internal readonly partial record struct ColumnTitle(string Name, string Unit)
{
    /// <summary>In the order of <see cref="Column"/>, and each in order of preference.</summary>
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
            "latitude lat lintang",
            "longitude lon long lng bujur",
            "depth kedalaman dep dalam",
            "mag magnitude magnitudo mw ml m magnituda kekuatan mww mb ms",
            "magtype magnitudetype tipemagnitudo jenismagnitudo",
            "id eventid",
            "net",
            "updated",
            "place eventlocationname wilayah remark location lokasi region daerah keterangan",
            "eventtype",
            "type jenis",
            "status",
            "catalogid",
        ],
        (string names) => names.Split(' '));

    public static ColumnTitle Of(string title)
    {
        var match = Pattern().Match(Excerpt.Of(title).Trim('"').Trim());
        var name = string.Concat(match.Groups["name"].Value.Where(char.IsLetterOrDigit)).ToLowerInvariant();
        return new ColumnTitle(name, match.Groups["unit"].Value.Trim().Trim('°', ' ').ToUpperInvariant());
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

    // Words that add nothing, as in "Waktu Gempa" or "Epicentre latitude".
    [GeneratedRegex("gempabumi|gempa|kejadian|asal|garis|episenter|epicent(er|re)|hypocent(er|re)|focal|origin|preferred|event|dan|and")]
    private static partial Regex Filler();
}
