using Aftershock.Models.Catalogs;

namespace Aftershock.Host.Tests.BadDays;

/// <summary>The story of one episode, for whoever has to understand a failure.</summary>
internal sealed class Timeline(Scenario scenario)
{
    private const double MinShownMagnitude = 5;

    private readonly List<(DateTimeOffset Time, string Text)> _entries = [];

    public static string Format(DateTimeOffset time) => $"{time:MM-dd HH:mm:ss}";

    public static string Describe(Earthquake quake) =>
        $"{quake.Id} M{quake.Magnitude:0.0} of {Format(quake.Time)} at {quake.Epicentre.Latitude}, {quake.Epicentre.Longitude}, "
        + $"{quake.DepthKm} km deep";

    public void Add(DateTimeOffset time, string text) => _entries.Add((time, text));

    public override string ToString()
    {
        var earthquakes = scenario.Truth.Where(quake => quake.Magnitude >= MinShownMagnitude)
            .Select(quake => (quake.Time, Text: $"earthquake {Describe(quake)}"));
        var publications = scenario.Publications.Where(x => x.Values.Magnitude >= MinShownMagnitude)
            .Select(x => (x.At, $"{x.Agency} {(x.IsDeleted ? "deletes" : "publishes")} {Describe(x.Values)}"));
        var starts = scenario.Faults.Select(x => (x.Period.From, $"fault begins: {x.Party} {x.Kind}, until {Format(x.Period.To)}"));
        var ends = scenario.Faults.Select(x => (x.Period.To, $"fault ends: {x.Party} {x.Kind}"));
        var all = earthquakes.Concat(publications).Concat(starts).Concat(ends).Concat(_entries).Where(x => x.Item1 >= Scenario.Start);
        return string.Join('\n', all.OrderBy(x => x.Item1).Select(x => $"{Format(x.Item1)}  {x.Item2}"));
    }
}
