using System.CommandLine;
using Aftershock.Host.Common;
using Aftershock.Host.Exercises;
using Aftershock.Host.Settings;
using Aftershock.Ingest.Formats;
using Aftershock.Models;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Geography;

namespace Aftershock.Host.Commands;

internal sealed class SimulateCommand : AftershockCommand
{
    private const double DefaultMaxMagnitude = 7;
    private const double MainshockDepthKm = 10;
    private const double MaxYears = 200;

    private readonly Option<string> _region;
    private readonly Option<string> _from;
    private readonly Option<string> _to;
    private readonly Option<string> _mainshock;
    private readonly Option<string> _maxMagnitude;
    private readonly Option<string> _seed;
    private readonly CatalogOutputCommandOptions _output;
    private readonly ReadingCommandOptions _reading;

    public SimulateCommand(Terminal terminal)
        : base("simulate", "Write a simulated catalogue, drawn from the model that is shipped for a region.", terminal)
    {
        _region = this.AddOption(
            "--region", "REGION", "A default region's name, west,south,east,north, or a GeoJSON file.", required: true);
        _from = this.AddOption("--from", "TIME", "The start.", required: true);
        _to = this.AddOption("--to", "TIME", "The end, exclusive.", required: true);
        _mainshock = this.AddOption("--mainshock", "TIME,LON,LAT,M", "Add this earthquake and its aftershocks.");
        _maxMagnitude = this.AddOption("--max-magnitude", "M", $"The limit for all other earthquakes. Default: {DefaultMaxMagnitude}.");
        _seed = this.AddOption("--seed", "N", "The same seed gives the same catalogue. Default: 1.");
        _output = new CatalogOutputCommandOptions(this, terminal);
        _reading = new ReadingCommandOptions(this, terminal);
    }

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken stop)
    {
        var region = OptionExtensions.WithErrorPrefix(_region.Name, () => Regions.Parse(parsed.GetRequiredValue(_region)));
        var period = new TimeWindow(_reading.Time(parsed, _from)!.Value, _reading.Time(parsed, _to)!.Value);
        if (period.Days is <= 0 or > MaxYears * 365.25)
        {
            throw new InvalidInputException($"--to must be after --from, by at most {MaxYears} years");
        }

        var times = new TimeText(_reading.Options(parsed).TimeZone);
        var mainshock = parsed.Read<Earthquake?>(_mainshock, null, text => ParseMainshock(text, times));
        if (mainshock is not null && !(period.Contains(mainshock.Time) && region.Contains(mainshock.Epicentre)))
        {
            throw new InvalidInputException("--mainshock must lie in the period and in the region; the order is longitude, latitude");
        }

        var seed = (int)(parsed.GetNumber(_seed, 0, int.MaxValue) ?? 1);
        var maxMagnitude = parsed.GetNumber(_maxMagnitude, 5, 9.5) ?? DefaultMaxMagnitude;
        var events = SimulatedCatalog.Create(region, period, seed, maxMagnitude, mainshock);
        _output.Write(parsed, events, WantsJson(parsed));
        if (_output.HasFile(parsed))
        {
            WriteResult(parsed, new { events = events.Count }, $"{events.Count:N0} simulated events written");
        }

        return Task.FromResult(0);
    }

    private static Earthquake ParseMainshock(string text, TimeText times)
    {
        if (text.Split(',') is not [var time, var longitude, var latitude, var magnitude])
        {
            throw new InvalidInputException($"'{text}' is not TIME,LON,LAT,M, such as 2018-09-28T10:00Z,119.85,-0.25,7.5");
        }

        var epicentre = new GeoPoint(
            BoundedNumber.Parse(latitude, -90, 90), GeoPoint.WrapLongitude(BoundedNumber.Parse(longitude, -180, 360)));
        var size = BoundedNumber.Parse(magnitude, ModelledRange.Default.MinMagnitude, 9.5);
        return new Earthquake("mainshock", times.Parse(time), epicentre, MainshockDepthKm, size);
    }
}
