using Aftershock.Models.Catalogs;
using Aftershock.Models.Geography;

namespace Aftershock.Host.Tests.BadDays;

/// <summary>All that happens to the monitor in one episode. It is drawn from the seed before the monitor starts.</summary>
/// <param name="CompleteAgency">The source that lists every earthquake. An episode has USGS only if this is USGS.</param>
/// <param name="Truth">The earthquakes that happen.</param>
/// <param name="FalseEarthquakes">Those that an agency reports and later deletes.</param>
/// <param name="Publications">What the agencies say, oldest first.</param>
/// <param name="Faults">What goes wrong with the servers and the monitor.</param>
internal sealed record Scenario(
    Party CompleteAgency,
    IReadOnlyList<Earthquake> Truth,
    IReadOnlyList<Earthquake> FalseEarthquakes,
    IReadOnlyList<Publication> Publications,
    IReadOnlyList<Fault> Faults)
{
    public const int Days = 25;
    public const int CalmDays = 2;
    public const int HistoryDays = 40;

    public static readonly DateTimeOffset Start = new(2025, 1, 1, 0, 0, 0, TimeSpan.Zero);
    public static readonly DateTimeOffset End = Start.AddDays(Days);
    public static readonly DateTimeOffset FaultsEnd = End.AddDays(-CalmDays);
    public static readonly Region Region = Region.FromBox("box", 120, -2, 125, 0);
    public static readonly GeoPoint WestSite = new(-1, 120.9);
    public static readonly GeoPoint EastSite = new(-1, 124.1);

    public Party[] Agencies => CompleteAgency == Party.Usgs ? [Party.Usgs, Party.Fdsn, Party.Bmkg] : [Party.Fdsn, Party.Bmkg];

    public static Scenario Draw(int seed, Tally tally)
    {
        var random = new Random(seed);
        var empty = new Scenario(random.Chance(0.7) ? Party.Usgs : Party.Fdsn, [], [], [], []);
        var earthquakes = new EarthquakeGenerator(random, tally);
        var truth = earthquakes.DrawTruth();
        var falseEarthquakes = earthquakes.DrawFalseEarthquakes();
        var publications = new PublicationGenerator(random, empty, tally).Draw(truth, falseEarthquakes);
        var faults = new FaultGenerator(random, empty.Agencies, tally).Draw([.. truth, .. falseEarthquakes]);
        return new Scenario(empty.CompleteAgency, truth, falseEarthquakes, publications, faults);
    }

    public Fault FindFault(Party party, FaultKind kind, DateTimeOffset time) =>
        Faults.FirstOrDefault(fault => fault.Party == party && fault.Kind == kind && fault.Period.Contains(time));

    /// <summary>The true or false earthquake that a report is about. Only a foreshock is within a minute of another.</summary>
    public Earthquake Identify(DateTimeOffset time, double magnitude) => Truth.Concat(FalseEarthquakes)
        .Where(quake => Math.Abs((quake.Time - time).TotalSeconds) <= 60)
        .MinBy(quake => Math.Abs(quake.Magnitude - magnitude));
}
