using System.Text.RegularExpressions;
using Aftershock.Alerting.Messages;
using Aftershock.Alerting.Notices;
using Aftershock.Models;
using Aftershock.Models.Geography;
using Aftershock.Models.Hazard;

namespace Aftershock.Alerting.Wording;

/// <summary>Puts messages into words. <c>Authority</c> is who gives official information; null if it has no one name.</summary>
public sealed partial record MessageWriter(Templates Templates, Uri PublicUrl, string? Authority)
{
    private const int MaxRegencies = 8;
    private const int MaxEarthquakes = 3;

    private static readonly string[] RequiredValues = ["ruling", "changes", "dataMissing"];

    public Uri Link(IMessage message) => message is AlertMessage alert
        ? new Uri(PublicUrl, $"./?alert={Uri.EscapeDataString(alert.AlertId)}")
        : PublicUrl;

    /// <summary>With <paramref name="sentAt"/>, a message that goes out over an hour after it was issued says so.</summary>
    public MessageText Write(IMessage message, Phrases phrases, DateTimeOffset? sentAt = null)
    {
        var (template, values) = message switch
        {
            AlertMessage alert => ("alert", TemplateValues(alert, phrases)),
            Notice notice => ("notice", TemplateValues(notice, phrases)),
            _ => ("system", TemplateValues((SystemMessage)message)),
        };
        values["id"] = message.Id;
        values["issued"] = phrases.Time(message.IssuedAt);
        values["link"] = Link(message).AbsoluteUri;
        values["authority"] = Authority;
        values["late"] = sentAt - message.IssuedAt > TimeSpan.FromHours(1);
        var oneLineEach = values.ToDictionary(pair => pair.Key, pair => pair.Value is string text ? OneLine(text) : pair.Value);
        var parts = Divider().Split(Templates.Render(template, phrases.Language, oneLineEach).ReplaceLineEndings("\n"), 4);

        // The marks are not left to the template, which an operator may have replaced.
        var mark = "";
        var warning = "";
        if (message.Exercise)
        {
            mark = phrases.Translate("[LATIHAN] ", "[EXERCISE] ");
            warning = phrases.Translate("LATIHAN. Ini bukan keadaan sebenarnya.\n", "EXERCISE. This is not real.\n");
        }

        if (message is AlertMessage { Provisional: true } or Notice { Provisional: true, Kind: not NoticeKind.Cancelled })
        {
            mark += phrases.Translate("[SEMENTARA] ", "[PROVISIONAL] ");
            warning += phrases.Translate(
                "SEMENTARA. Pesan ini berdasarkan deteksi sensor otomatis yang belum dikonfirmasi badan resmi.\n",
                "PROVISIONAL. This rests on an automatic detection by sensors, which no agency has confirmed yet.\n");
        }

        // A template without dividers has its headline on the first line.
        if (parts is [var whole] && whole.Trim().Split('\n', 2) is { Length: 2 } lines)
        {
            parts = lines;
        }

        var headline = parts[0];
        var description = Part(1);

        // A template from before these values existed does not show them.
        foreach (var name in RequiredValues)
        {
            if (oneLineEach.GetValueOrDefault(name) is string text && !parts.Any(part => part.Contains(text, StringComparison.Ordinal)))
            {
                description = $"{text}\n{description}";
            }
        }

        return new MessageText(mark + OneLine(headline), (warning + description).Trim(), Part(2), Part(3));

        string Part(int index) => parts.ElementAtOrDefault(index)?.Trim() ?? "";
    }

    private static Dictionary<string, object?> TemplateValues(AlertMessage alert, Phrases phrases)
    {
        var earthquakes = alert.Earthquakes.OrderByDescending(x => x.Magnitude)
            .Select(x => $"{phrases.Magnitude(x.Magnitude)} ({phrases.Time(x.Time)})");
        var usually = phrases.Translate("biasanya", "usually");
        var shaking = alert.Shaking.Where(x => x.Mmi == ShakingKernel.Intensities[0])
            .Select(x => $"{x.Town} {phrases.FormatProbability(x.Probability)} ({usually} {phrases.FormatProbability(x.UsualProbability)})")
            .ToList();
        return new(PlaceValues(alert.Place, alert.Towns, alert.Regencies, phrases))
        {
            ["kind"] = alert.Kind.Label(),
            ["reason"] = alert.Reason.Label(),
            ["rule"] = alert.Rule,
            ["level"] = phrases.Level(alert.Level),
            ["levelCode"] = alert.Level.Label(),
            ["chance"] = phrases.FormatProbability(alert.Probability),
            ["usualChance"] = phrases.FormatProbability(alert.UsualProbability),
            ["magnitude"] = phrases.Magnitude(alert.Magnitude),
            ["radius"] = phrases.Distance(alert.RadiusKm),
            ["period"] = phrases.Period(alert.HorizonHours),
            ["until"] = phrases.Time(alert.IssuedAt.AddHours(alert.HorizonHours)),
            ["earthquakes"] = alert.Earthquakes.Count > 0 ? phrases.FormatList([.. earthquakes], MaxEarthquakes) : null,
            ["shaking"] = shaking.Count > 0 ? string.Join("; ", shaking) : null,
            ["nextUpdate"] = alert.NextUpdateAt is { } next ? phrases.Time(next) : null,
            ["stale"] = alert.Stale,
            ["changes"] = CorrectionText.DescribeChanges(alert.Changes, phrases),
            ["dataMissing"] = alert.DataMissingSince is { } since ? CorrectionText.DescribeMissingData(since, phrases) : null,
            ["ruling"] = alert.Ruling is { } ruling ? CorrectionText.DescribeRuling(ruling, phrases) : null,
        };
    }

    private static Dictionary<string, object?> TemplateValues(Notice notice, Phrases phrases) => new(
        PlaceValues(notice.Place, notice.Towns, notice.Regencies, phrases))
    {
        ["kind"] = notice.Kind.Label(),
        ["earthquake"] = phrases.Magnitude(notice.Magnitude),
        ["time"] = phrases.Time(notice.Time),
        ["depth"] = notice.DepthKm is { } depthKm ? phrases.Distance(depthKm) : null,
        ["modelled"] = notice.Modelled,
        ["chance"] = phrases.FormatProbability(notice.Forecast.Probability),
        ["usualChance"] = phrases.FormatProbability(notice.Forecast.UsualProbability),
        ["magnitude"] = phrases.Magnitude(notice.Forecast.Magnitude),
        ["radius"] = phrases.Distance(notice.Forecast.RadiusKm),
        ["period"] = phrases.Period(notice.Forecast.HorizonHours),
        ["stale"] = notice.Stale,
        ["changes"] = CorrectionText.DescribeChanges(notice.Changes, phrases),
    };

    private static Dictionary<string, object?> TemplateValues(SystemMessage message) =>
        new() { ["kind"] = message.Kind.Label(), ["subject"] = message.Subject, ["text"] = message.Text };

    private static Dictionary<string, object?> PlaceValues(
        string place, IReadOnlyList<NearbyTown> towns, IReadOnlyList<NamedDistrict> regencies, Phrases phrases) => new()
        {
            ["place"] = towns.Count > 0 ? phrases.Place(towns[0]) : place,
            ["towns"] = towns.Count > 0 ? string.Join(", ", towns.Select(x => $"{x.Name} ({phrases.Distance(x.DistanceKm)})")) : null,
            ["regencies"] = regencies.Count > 0 ? phrases.FormatList([.. regencies.Select(x => x.Name)], MaxRegencies) : null,
        };

    /// <summary>Removes line breaks and control characters, so that an untrusted name cannot start a line, header or section.</summary>
    private static string OneLine(string text) => Breaks().Replace(text, " ").Trim();

    [GeneratedRegex(@"[\s\p{Cc}\u202A-\u202E\u2066-\u2069]+")]
    private static partial Regex Breaks();

    [GeneratedRegex(@"^---[ \t]*$", RegexOptions.Multiline)]
    private static partial Regex Divider();
}
