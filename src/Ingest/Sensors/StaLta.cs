namespace Aftershock.Ingest.Sensors;

/// <summary>
/// An STA/LTA picker. It triggers on the ratio of the mean energy of the last second (the short-term average) to that of the ten seconds
/// before (the long-term average), and reports only onsets whose shaking lasts. The long window is kept short, so that one earthquake
/// does not hide the next.
/// </summary>
/// <remarks>
/// The trigger follows Allen (1978), BSSA 68(5), 1521-1532, doi:10.1785/BSSA0680051521, with plain energy and moving windows.
/// The onset is timed by the AIC of Maeda (1985), Zisin 38(3), 365-379, doi:10.4294/zisin1948.38.3_365.
/// </remarks>
internal sealed class StaLta(double samplesPerSecond, double triggerRatio)
{
    /// <summary>How long after its trigger an onset is reported.</summary>
    public const double ConfirmSeconds = 3;

    /// <summary>The minimum length of data before a trigger.</summary>
    public const double WarmUpSeconds = 6;

    private const double ReleaseRatio = 1.5;

    // (0.005 gal)², under the noise of any cheap accelerometer. A stuck one then does not trigger on its last digit.
    private const double MinEnergy = 2.5e-5;

    // The energy of a knock falls below this share of its peak before the onset is confirmed. An earthquake's does not.
    private const double MinSustainedShare = 0.05;

    private readonly int _shortWindowSamples = (int)Math.Round(samplesPerSecond);
    private readonly float[] _energies = new float[11 * (int)Math.Round(samplesPerSecond)];
    private long _count;
    private double _shortSum;
    private double _wholeSum;
    private bool _isTriggered;
    private (double Onset, double Triggered, double Noise, double MaxSta)? _candidate;

    /// <summary>The root mean square of the long window, over all axes, in gal.</summary>
    public double NoiseGal => Math.Sqrt(LongMean);

    private double LongMean => Math.Max(0, _wholeSum - _shortSum) / Math.Max(1, Math.Min(_count, _energies.Length) - _shortWindowSamples);

    /// <param name="energy">The sum of the squares of the three filtered axes, in gal².</param>
    /// <param name="time">The time of the sample.</param>
    /// <returns>The time of an onset that has just been confirmed.</returns>
    public double? Next(float energy, double time)
    {
        _shortSum += (double)energy - EnergyAt(_shortWindowSamples - 1);
        _wholeSum += (double)energy - EnergyAt(_energies.Length - 1);
        _energies[_count % _energies.Length] = energy;
        _count++;
        var sta = _shortSum / _shortWindowSamples;
        var lta = Math.Max(MinEnergy, LongMean);
        if (_candidate is var (onset, triggered, noise, maxSta))
        {
            if (time - triggered < ConfirmSeconds)
            {
                _candidate = (onset, triggered, noise, Math.Max(maxSta, sta));
                return null;
            }

            _candidate = null;
            var isSustained = sta > ReleaseRatio * noise && sta > MinSustainedShare * maxSta;
            return isSustained ? onset : null;
        }

        if (!_isTriggered && sta > triggerRatio * lta && _count >= WarmUpSeconds * samplesPerSecond)
        {
            _isTriggered = true;
            _candidate = (time - (SamplesSinceOnset() / samplesPerSecond), time, lta, sta);
        }

        _isTriggered &= sta > ReleaseRatio * lta;
        return null;
    }

    private float EnergyAt(int samplesAgo) => samplesAgo < _count ? _energies[(_count - 1 - samplesAgo) % _energies.Length] : 0;

    /// <summary>Splits the last three seconds where AIC(k) = k ln(mean energy after) + (N − k) ln(mean energy before) is lowest.</summary>
    private int SamplesSinceOnset()
    {
        var length = 3 * _shortWindowSamples;
        var after = 0.0;
        var best = 0;
        var minAic = double.PositiveInfinity;
        var total = Enumerable.Range(0, length).Sum(back => (double)EnergyAt(back));
        for (var count = 1; count <= 2 * _shortWindowSamples; count++)
        {
            after += EnergyAt(count - 1);
            var late = (after / count) + MinEnergy;
            var early = (Math.Max(0, total - after) / (length - count)) + MinEnergy;
            var aic = (count * Math.Log(late)) + ((length - count) * Math.Log(early));
            if (aic < minAic && late > early)
            {
                best = count - 1;
                minAic = aic;
            }
        }

        return best;
    }
}
