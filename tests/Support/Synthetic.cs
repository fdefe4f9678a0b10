using System.Globalization;
using Aftershock.Models;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Etas;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;

namespace Aftershock.Support;

/// <summary>Invented earthquakes and models.</summary>
public static class Synthetic
{
    public static readonly DateTimeOffset Start = new(2010, 1, 1, 0, 0, 0, TimeSpan.Zero);
    public static readonly EtasParameters Truth = new(1, 0.25, 0.02, 1.5, 1.2, 60, 2, 0.9);
    public static readonly Region Box = Region.FromBox("box", 118, -4, 124, 2);

    public static DateTimeOffset Time(string text) =>
        DateTimeOffset.Parse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal);

    public static Earthquake Quake(string id, double days, double latitude, double longitude, double magnitude) =>
        new(id, Start.AddDays(days), new GeoPoint(latitude, longitude), 10, magnitude);

    /// <summary>The true parameters on a uniform background.</summary>
    public static RegionModel Model(double backgroundPerDayPerKm2 = 2e-7, EtasParameters parameters = null) =>
        RegionModel.Generic(ModelledRange.Default) with
        {
            Origin = ModelOrigin.Fitted,
            Parameters = parameters ?? Truth,
            Background = new BackgroundMap(new CellGrid(1, 0, 0, 1, 1), backgroundPerDayPerKm2, [0]),
        };

    /// <summary>The events inside the region, oldest first.</summary>
    public static List<Earthquake> Catalog(int seed, TimeWindow period, Region region = null, RegionModel model = null)
    {
        region ??= Box;
        var simulator = new EtasSimulator(model ?? Model(), seed) { MaxMagnitude = 7.5 };
        return [.. simulator.Simulate(region, period, []).Where(quake => region.Contains(quake.Epicentre))];
    }

    public static TimeWindow Years(double count) => new(Start, Start.AddDays(365.25 * count));

    /// <summary>With the columns of USGS's that matter.</summary>
    public static string ToCsv(IEnumerable<Earthquake> quakes) => string.Concat(quakes
        .Select(x => FormattableString.Invariant(
            $"{x.Time.ToIso()},{x.Epicentre.Latitude:F4},{x.Epicentre.Longitude:F4},{x.DepthKm},{x.Magnitude:F2},us,{x.Id},earthquake\n"))
        .Prepend("time,latitude,longitude,depth,mag,net,id,type\n"));

    /// <summary>Reads a file that USGS wrote, without the product's own reader.</summary>
    public static List<Earthquake> ReadUsgsCsv(string path) =>
    [
        .. File.ReadLines(path).Skip(1).Select(line => line.Split(',')).Select(cells => new Earthquake(
            cells[11],
            Time(cells[0]),
            new GeoPoint(Number(cells[1]), Number(cells[2])),
            cells[3].Length > 0 ? Number(cells[3]) : null,
            Number(cells[4]))),
    ];

    public static string Message(string id, DateTimeOffset time, double latitude, double longitude, double magnitude) =>
        FormattableString.Invariant($$"""{"id":"{{id}}","time":"{{time.ToIso()}}","latitude":{{latitude}},""")
        + FormattableString.Invariant($$"""
            "longitude":{{longitude}},"depthKm":10,"magnitude":{{magnitude}}}
            """);

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
