using Aftershock.Ingest.Reports;
using Aftershock.Models.Geography;
using Aftershock.Models.Hazard;

namespace Aftershock.Ingest.Sensors;

/// <summary>An earthquake that the detector is still revising.</summary>
internal sealed class TrackedEvent(Pick anchor, Hypocentre origin, PeakMagnitude magnitude, double foundAt, IGroundMotionModel model)
{
    // An event with a larger uncertainty is probably far outside the network. It is not reported, but still explains its own picks.
    private const double MaxUncertaintyKm = 100;

    // This is over two standard deviations of the ground-motion models, so a stronger pick is seldom from the same earthquake.
    private const double MaxAmplitudeRatio = 5;

    // The slowest surface waves that still shake an accelerometer, in km/s.
    private const double SlowestWaveKmPerSecond = 2.5;

    private double? _reportedAt;

    public Pick Anchor => anchor;

    public double FoundAt => foundAt;

    public Hypocentre Origin { get; private set; } = origin;

    public PeakMagnitude Magnitude { get; private set; } = magnitude;

    public Detection? Reported { get; private set; }

    private bool IsPoorlyLocated => Origin.UncertaintyKm > MaxUncertaintyKm;

    /// <summary>Whether this earthquake's waves are passing a station at a time.</summary>
    public bool IsShaking(StationProcessor processor, double time)
    {
        var slackSeconds = 3 + (Origin.UncertaintyKm / 6);
        var (p, s) = Origin.ArrivalsAt(processor);
        var slowestArrival = Origin.Time + (Origin.DistanceKm(processor) / SlowestWaveKmPerSecond);
        var end = Math.Max(s, slowestArrival) + PeakMagnitude.ShakingSeconds(Magnitude.Value);
        return time >= p - slackSeconds - (0.1 * (p - Origin.Time)) && time <= end + (IsPoorlyLocated ? 120 : 0);
    }

    /// <summary>Whether this earthquake accounts for a pick. A pick that is far too strong belongs to another earthquake.</summary>
    public bool Explains(Pick pick) => pick.Owner == this || (IsShaking(pick.Processor, pick.Time) && !IsTooStrong(pick));

    public void Revise(Hypocentre? moved)
    {
        if (moved is not null)
        {
            SetPickOwner(null);
            Origin = moved;
        }

        SetPickOwner(this);
        Magnitude = PeakMagnitude.Estimate(Origin, Magnitude.Value, model);
    }

    /// <summary>Returns the solution if it has changed since it was last reported, and otherwise null.</summary>
    public Detection? TakeUpdate(double now)
    {
        var place = new GeoPoint(Math.Round(Origin.Place.Latitude, 2), Math.Round(Origin.Place.Longitude, 2));
        var time = UnixTime.FromSeconds(Math.Round(Origin.Time, 1));
        var solution = new Origin(time, place, Origin.DepthKm, Math.Round(Magnitude.Value, 1));
        if ((IsPoorlyLocated && Reported is null) || (Reported?.Report.Origin == solution && Reported.Stations == Origin.Stations))
        {
            return null;
        }

        var anchorTime = UnixTime.FromSeconds(anchor.Time).UtcDateTime;
        var id = FormattableString.Invariant($"{anchorTime:yyyyMMdd'T'HHmmss.f}-{anchor.Processor.Station.Id}");
        var report = new Report(Report.SensorSource, id, solution) { MagnitudeType = "Mpga", UpdatedAt = UnixTime.FromSeconds(now) };
        _reportedAt ??= now;
        Reported = new Detection(report, Math.Round(Origin.UncertaintyKm), Origin.Stations, UnixTime.FromSeconds(_reportedAt.Value));
        return Reported;
    }

    private bool IsTooStrong(Pick pick)
    {
        var expectedGal = PeakMagnitude.PredictGal(model, Origin, Magnitude.Value, pick.Processor);
        return Magnitude.IsSettled && pick.Processor.PeakGal(pick.Time, pick.Time + 15) > MaxAmplitudeRatio * expectedGal;
    }

    private void SetPickOwner(TrackedEvent? owner)
    {
        foreach (var pick in Origin.Picks)
        {
            pick.Owner = owner;
        }
    }
}
