namespace Aftershock.Ingest.Sensors;

/// <summary>
/// Estimates the error of a sensor's clock from the lag between its timestamps and their arrival. Network delay only adds to the lag, so
/// the minimum lag is the clock's error plus the shortest delay.
/// </summary>
internal sealed class ClockSkewEstimator
{
    /// <summary>The typical shortest delay from a sensor over the internet.</summary>
    public const double UsualLagSeconds = 0.3;

    private const double ToleranceSeconds = 2;

    // A backlog of late packets drains within this many, or its lag changes meanwhile. A clock that was set back gives a steady lag.
    private const int SteadyPackets = 30;

    private double _minLagSeconds = double.PositiveInfinity;
    private (int Count, double Min, double Max) _run;

    /// <summary>The seconds to add to the sensor's times. Zero while its clock is good enough.</summary>
    public double CorrectionSeconds => double.IsFinite(_minLagSeconds) && Math.Abs(_minLagSeconds - UsualLagSeconds) > ToleranceSeconds
        ? _minLagSeconds - UsualLagSeconds
        : 0;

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
