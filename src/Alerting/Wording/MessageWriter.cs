using System.Text.RegularExpressions;
using Aftershock.Alerting.Messages;
using Aftershock.Alerting.Notices;
using Aftershock.Models;
using Aftershock.Models.Geography;
using Aftershock.Models.Hazard;

namespace Aftershock.Alerting.Wording;

/// <summary>A message in words, as plain text. Each channel escapes it in its own way.</summary>
public sealed record MessageText(string Headline, string Description, string Instruction, string Footer)
{
    /// <summary>All but the headline.</summary>
    public string Body => string.Join("\n\n", new[] { Description, Instruction, Footer }.Where(part => part.Length > 0));

    public override string ToString() => $"{Headline}\n\n{Body}";
}

/// <summary>Puts messages into words. <c>Authority</c> is who gives official information; null if it has no one name.</summary>
public sealed partial record MessageWriter(Templates Templates, Uri PublicUrl, string? Authority)
{
    private const int MostRegencies = 8;
    private const int MostEarthquakes = 3;

    public Uri Link(IMessage message) => message is AlertMessage alert
        ? new Uri(PublicUrl, $"./?alert={Uri.EscapeDataString(alert.AlertId)}")
        : PublicUrl;

    /// <summary>With <paramref name="sentAt"/>, a message that goes out over an hour after it was issued says so.</summary>
    public MessageText Write(IMessage message, Phrases phrases, DateTimeOffset? sentAt = null)
    {
        var (template, values) = message switch
        {
            AlertMessage alert => ("alert", ValuesOf(alert, phrases)),
            Notice notice => ("notice", ValuesOf(notice, phrases)),
            _ => ("system", ValuesOf((SystemMessage)message)),
        };
        values["id"] = message.Id;
        values["issued"] = phrases.Time(message.IssuedAt);
        values["link"] = Link(message).AbsoluteUri;
        values["authority"] = Authority;
        values["late"] = sentAt - message.IssuedAt > TimeSpan.FromHours(1);
        var oneLineEach = values.ToDictionary(pair => pair.Key, pair => pair.Value is string text ? OneLine(text) : pair.Value);
        var parts = Divider().Split(Templates.Render(template, phrases.Language, oneLineEach).ReplaceLineEndings("\n"), 4);

        // The marks are not left to the template, which an operator may have replaced.
        var (mark, warning) = message.Exercise
            ? (phrases.Say("[LATIHAN] ", "[EXERCISE] "),
                phrases.Say("LATIHAN. Ini bukan keadaan sebenarnya.\n", "EXERCISE. This is not real.\n"))
            : ("", "");
        if (message is AlertMessage { Provisional: true } or Notice { Provisional: true, Kind: not NoticeKind.Cancelled })
        {
            mark += phrases.Say("[SEMENTARA] ", "[PROVISIONAL] ");
            warning += phrases.Say(
                "SEMENTARA. Pesan ini berdasarkan deteksi sensor otomatis yang belum dikonfirmasi badan resmi.\n",
                "PROVISIONAL. This rests on an automatic detection by sensors, which no agency has confirmed yet.\n");
        }

        var (headline, description) = parts.Length == 1 && parts[0].Trim().Split('\n', 2) is [var first, var rest]
            ? (first, rest)
            : (parts[0], Part(1));
        return new MessageText(mark + OneLine(headline), (warning + description.Trim()).Trim(), Part(2), Part(3));

        string Part(int index) => parts.ElementAtOrDefault(index)?.Trim() ?? "";
    }

    private static Dictionary<string, object?> ValuesOf(AlertMessage alert, Phrases say)
    {
        var earthquakes = alert.Earthquakes.OrderByDescending(x => x.Magnitude)
            .Select(x => $"{say.Magnitude(x.Magnitude)} ({say.Time(x.Time)})");
        var shaking = alert.Shaking.Where(x => x.Mmi == ShakingKernel.Intensities[0])
            .Select(x => $"{x.Town} {say.Chance(x.Probability)} ({say.Say("biasanya", "usually")} {say.Chance(x.UsualProbability)})")
            .ToList();
        return new(Whereabouts(alert.Place, alert.Towns, alert.Regencies, say))
        {
            ["kind"] = alert.Kind.Label(),
            ["reason"] = alert.Reason.Label(),
            ["rule"] = alert.Rule,
            ["level"] = say.Level(alert.Level),
            ["levelCode"] = alert.Level.Label(),
            ["chance"] = say.Chance(alert.Probability),
            ["usualChance"] = say.Chance(alert.UsualProbability),
            ["magnitude"] = say.Magnitude(alert.Magnitude),
            ["radius"] = say.Distance(alert.RadiusKm),
            ["period"] = say.Period(alert.HorizonHours),
            ["until"] = say.Time(alert.IssuedAt.AddHours(alert.HorizonHours)),
            ["earthquakes"] = alert.Earthquakes.Count > 0 ? say.Some([.. earthquakes], MostEarthquakes) : null,
            ["shaking"] = shaking.Count > 0 ? string.Join("; ", shaking) : null,
            ["nextUpdate"] = alert.NextUpdateAt is { } next ? say.Time(next) : null,
            ["stale"] = alert.Stale,
        };
    }

    private static Dictionary<string, object?> ValuesOf(Notice notice, Phrases say) => new(
        Whereabouts(notice.Place, notice.Towns, notice.Regencies, say))
    {
        ["kind"] = notice.Kind.Label(),
        ["earthquake"] = say.Magnitude(notice.Magnitude),
        ["time"] = say.Time(notice.Time),
        ["depth"] = notice.DepthKm is { } depthKm ? say.Distance(depthKm) : null,
        ["modelled"] = notice.Modelled,
        ["chance"] = say.Chance(notice.Forecast.Probability),
        ["usualChance"] = say.Chance(notice.Forecast.UsualProbability),
        ["magnitude"] = say.Magnitude(notice.Forecast.Magnitude),
        ["radius"] = say.Distance(notice.Forecast.RadiusKm),
        ["period"] = say.Period(notice.Forecast.HorizonHours),
        ["stale"] = notice.Stale,
    };

    private static Dictionary<string, object?> ValuesOf(SystemMessage message) =>
        new() { ["kind"] = message.Kind.Label(), ["subject"] = message.Subject, ["text"] = message.Text };

    private static Dictionary<string, object?> Whereabouts(
        string place, IReadOnlyList<NearbyTown> towns, IReadOnlyList<NamedDistrict> regencies, Phrases say) => new()
        {
            ["place"] = towns.Count > 0 ? say.Place(towns[0]) : place,
            ["towns"] = towns.Count > 0 ? string.Join(", ", towns.Select(town => $"{town.Name} ({say.Distance(town.DistanceKm)})")) : null,
            ["regencies"] = regencies.Count > 0 ? say.Some([.. regencies.Select(x => x.Name)], MostRegencies) : null,
        };

    /// <summary>A name from outside can then start no line, header or section of its own.</summary>
    private static string OneLine(string text) => Breaks().Replace(text, " ").Trim();

    [GeneratedRegex(@"[\s\p{Cc}\u202A-\u202E\u2066-\u2069]+")]
    private static partial Regex Breaks();

    [GeneratedRegex(@"^---[ \t]*$", RegexOptions.Multiline)]
    private static partial Regex Divider();
}
