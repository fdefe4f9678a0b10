using Aftershock.Models.Catalogs;
using Aftershock.Models.Etas.Fitting;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;
using Aftershock.Models.Numerics;
using Aftershock.Models.Operational;
using Aftershock.Models.Simulation;
using Aftershock.Models.Triggers;

namespace Aftershock.Models.Evaluation;

/// <summary>
/// Issues the forecasts for one mainshock as a monitor would: from a model fitted just before it, and the earthquakes up to each forecast.
/// </summary>
internal sealed class SequenceTrial
{
    private const double StrongMagnitude = 6;
    private const double MinSpatialMagnitude = 7.5;
    private const double RegionMarginKm = 400;

    private readonly IReadOnlyList<SequenceQuestion> _questions;
    private readonly IReadOnlyList<Earthquake> _catalog;
    private readonly Earthquake _mainshock;
    private readonly Earthquake[] _events;
    private readonly TimeWindow _history;

    /// <param name="questions">They share one mainshock.</param>
    /// <param name="catalog">All earthquakes, oldest first.</param>
    /// <param name="region">If null, it is the box that reaches 400 km beyond the circles.</param>
    public SequenceTrial(IReadOnlyList<SequenceQuestion> questions, IReadOnlyList<Earthquake> catalog, Region? region)
    {
        _questions = questions;
        _catalog = catalog;
        _mainshock = questions[0].Mainshock;
        _history = new TimeWindow(catalog[0].Time, _mainshock.Time);
        var (latitude, longitude) = _mainshock.Epicentre;
        var reachKm = questions.Max(x => x.Centre.DistanceKm(_mainshock.Epicentre) + x.RadiusKm) + RegionMarginKm;
        var box = new GeoBox(longitude, latitude, longitude, latitude).Expand(reachKm);
        Region = region ?? Region.FromBox("region", box.West, box.South, box.East, box.North);
        var bounds = TriggerRegion.Bounds(Region.Bounds);
        var end = questions.Max(question => question.Window.To);
        _events = [.. catalog.TakeWhile(quake => quake.Time < end).Where(quake => bounds.Contains(quake.Epicentre))];
    }

    public Region Region { get; }

    public RegionModel Fit(ModelledRange range, ModelKind kind, CancellationToken cancellation)
    {
        var earlier = _events.TakeWhile(quake => quake.Time < _history.To).ToList();
        var data = new EtasData(Region, range, [_history], earlier.Where(quake => Region.Contains(quake.Epicentre)));
        var surroundings = kind == ModelKind.Operational ? earlier.Where(OperationalModel.TriggerRange(range).Includes) : null;
        return new Refit { Surroundings = surroundings, Threads = 1 }.Run(data, cancellation).Model!;
    }

    public List<SequenceOutcome> Run(RegionModel model, double magnitude, SimulationOptions options, CancellationToken cancellation)
    {
        // Every answer of a history depends only on the events before its time.
        var workers = new DeterministicParallel(1, cancellation);
        var history = model.CreateHistory(Region, _events, workers);
        var circles = model.Operational is { } operational && _mainshock.Magnitude >= MinSpatialMagnitude
            ? (model with { Operational = operational with { IgnoresRuptures = true } }).CreateHistory(Region, _events, workers)
            : null;
        var background = new BackgroundSampler(new RegionGrid(Region, 0), model.Background);
        var threshold = model.Range.MinMagnitude;
        double[] magnitudes = [magnitude, threshold, Math.Max(threshold, StrongMagnitude), Math.Max(threshold, _mainshock.Magnitude)];
        return [.. _questions.Select(Answer)];

        SequenceOutcome Answer(SequenceQuestion question)
        {
            var start = Trigger.ToDays(question.Window.From);
            var horizon = TimeSpan.FromDays(question.WindowDays);
            var state = new SimulationInitialState(model, background, history.At(start, ReceivedUntil(question)), start, horizon);
            var catalogs = new Continuations(state, options with { Threads = 1 }, cancellation);
            var forecast = WindowForecast.Simulate(catalogs, question.Contains, magnitudes);
            var came = _events.Where(quake => question.Window.Contains(quake.Time) && question.Contains(quake.Epicentre)).ToList();
            var counts = forecast.Counts
                .Select(x => CountOutcome.From(x, forecast.Simulations, came.Count(quake => quake.Magnitude >= x.Magnitude - 1e-6)))
                .ToList();
            return new SequenceOutcome(question, counts[0], counts[1], counts[2], counts[3], forecast.Capped)
            {
                Spatial = circles is null ? null : ScorePlaces(question.Window, threshold, history, circles),
            };
        }
    }

    /// <summary>As in the forecast command, a catalogue is known to be complete only up to its last event before the forecast.</summary>
    private double ReceivedUntil(SequenceQuestion question) =>
        Trigger.ToDays(_catalog.Last(quake => quake.Time < question.Window.From).Time);

    /// <summary>It takes the aftershocks within twice the USGS's radius, since that circle misses much of a long rupture.</summary>
    private SpatialOutcome ScorePlaces(TimeWindow window, double threshold, ITriggerHistory ruptures, ITriggerHistory circles)
    {
        var reachKm = 2 * Mainshocks.ZoneRadiusKm(_mainshock.Magnitude);
        var places = _events.Where(quake => window.Contains(quake.Time) && quake.Magnitude >= threshold - 1e-6)
            .Select(quake => quake.Epicentre)
            .Where(IsNear)
            .ToList();
        return new SpatialOutcome(places.Count, SumLogDensity(ruptures), SumLogDensity(circles));

        bool IsNear(GeoPoint place) => place.DistanceKm(_mainshock.Epicentre) <= reachKm;

        double SumLogDensity(ITriggerHistory history)
        {
            var start = Trigger.ToDays(window.From);
            var triggers = history.At(start, start)
                .Select(x => (x.Trigger, Count: x.Trigger.Count(start, Trigger.ToDays(window.To))))
                .Where(x => IsNear(x.Trigger.Place))
                .ToList();
            var total = triggers.Sum(x => x.Count);
            return places.Sum(place =>
                Math.Log(triggers.Sum(x => x.Count * x.Trigger.Spatial.Density(x.Trigger.Place.OffsetOf(place))) / total));
        }
    }
}
