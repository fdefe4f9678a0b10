using Aftershock.Ingest.Reports;
using Aftershock.Models.Geography;
using Aftershock.Models.Hazard;

namespace Aftershock.Ingest.Sensors;

/// <summary>A provisional event as it now stands. <c>DetectedAt</c> is when it was first reported.</summary>
public sealed record Detection(Report Report, double UncertaintyKm, int Stations, DateTimeOffset DetectedAt);

/// <summary>An earthquake that the detector is following.</summary>
internal sealed class TrackedEvent(Pick anchor, Hypocentre origin, PeakMagnitude magnitude, double foundAt, IGroundMotionModel model)
{
    // Less sure than this, it is probably far outside the network. It is not reported, but still explains its own waves.
    private const double MaxUncertaintyKm = 100;

    // Over two standard deviations of the models, so seldom the same earthquake.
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
        var end = Math.Max(s, Origin.Time + (Origin.DistanceKm(processor) / SlowestWaveKmPerSecond)) + PeakMagnitude.ShakingSeconds(Magnitude.Value);
        return time >= p - slackSeconds - (0.1 * (p - Origin.Time)) && time <= end + (IsPoorlyLocated ? 120 : 0);
    }

    /// <summary>Whether a pick can be put down to it. One that is far too strong is of another earthquake.</summary>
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

    /// <summary>Null unless there is something new to tell.</summary>
    public Detection? TakeUpdate(double now)
    {
        var place = new GeoPoint(Math.Round(Origin.Place.Latitude, 2), Math.Round(Origin.Place.Longitude, 2));
        var solution = new Origin(UnixTime.FromSeconds(Math.Round(Origin.Time, 1)), place, Origin.DepthKm, Math.Round(Magnitude.Value, 1));
        if ((IsPoorlyLocated && Reported is null) || (Reported?.Report.Origin == solution && Reported.Stations == Origin.Stations))
        {
            return null;
        }

        var id = FormattableString.Invariant($"{UnixTime.FromSeconds(anchor.Time).UtcDateTime:yyyyMMdd'T'HHmmss.f}-{anchor.Processor.Station.Id}");
        var report = new Report(Report.SensorSource, id, solution) { MagnitudeType = "Mpga", UpdatedAt = UnixTime.FromSeconds(now) };
        _reportedAt ??= now;
        return Reported = new Detection(report, Math.Round(Origin.UncertaintyKm), Origin.Stations, UnixTime.FromSeconds(_reportedAt.Value));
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
