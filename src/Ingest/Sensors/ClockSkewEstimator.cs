namespace Aftershock.Ingest.Sensors;

/// <summary>
/// Compares a sensor's clock with the times at which its messages arrive. Delays only ever add to the lag between the two, so the
/// least lag is the clock's error, give or take the quickest trip.
/// </summary>
internal sealed class ClockSkewEstimator
{
    /// <summary>About the quickest trip from a sensor over the internet.</summary>
    public const double UsualLagSeconds = 0.3;

    private const double ToleranceSeconds = 2;

    // A backlog drains within this many packets, or its lag changes as it does. A clock that has stepped back does neither.
    private const int SteadyPackets = 30;

    private double _minLagSeconds = double.PositiveInfinity;
    private (int Count, double Min, double Max) _run;

    /// <summary>To add to the sensor's times. Zero while its clock is good enough.</summary>
    public double CorrectionSeconds =>
        double.IsFinite(_minLagSeconds) && Math.Abs(_minLagSeconds - UsualLagSeconds) > ToleranceSeconds ? _minLagSeconds - UsualLagSeconds : 0;

    /// <returns>Whether the clock has been found to have stepped back, so that its times now repeat earlier ones.</returns>
    public bool AddLag(double lagSeconds)
    {
        _minLagSeconds = Math.Min(_minLagSeconds, lagSeconds);
        var min = Math.Min(_run.Min, lagSeconds);
        var max = Math.Max(_run.Max, lagSeconds);
        _run = _run.Count > 0 && max - min < 1 ? (_run.Count + 1, min, max) : (1, lagSeconds, lagSeconds);
        if (_run.Count < SteadyPackets)
        {
            return false;
        }

        var hasStepped = _run.Min - _minLagSeconds > ToleranceSeconds;
        _minLagSeconds = _run.Min;
        _run = default;
        return hasStepped;
    }
}
