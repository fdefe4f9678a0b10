namespace Aftershock.Ingest.Sensors;

/// <summary>
/// Finds onsets by the ratio of the last second's energy to that of the ten before (Allen 1978), times them by Maeda's (1985) criterion,
/// and reports only those whose shaking lasts. The long window is short, so that an earthquake is soon forgotten and the next is seen.
/// </summary>
internal sealed class StaLta(double samplesPerSecond, double triggerRatio)
{
    /// <summary>How long after its trigger an onset is reported.</summary>
    public const double ConfirmSeconds = 3;

    /// <summary>The least data that a trigger needs before it.</summary>
    public const double WarmUpSeconds = 6;

    private const double ReleaseRatio = 1.5;

    // (0.005 gal)², under the noise of any cheap accelerometer. A stuck one then does not trigger on its last digit.
    private const double MinEnergy = 2.5e-5;

    // A knock has died away to less than this share of its energy. An earthquake's coda has not.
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
    /// <param name="time">The sample's.</param>
    /// <returns>The time of an onset that has just been confirmed.</returns>
    public double? Next(float energy, double time)
    {
        _shortSum += (double)energy - EnergyAt(_shortWindowSamples - 1);
        _wholeSum += (double)energy - EnergyAt(_energies.Length - 1);
        _energies[_count++ % _energies.Length] = energy;
        var sta = _shortSum / _shortWindowSamples;
        var lta = Math.Max(MinEnergy, LongMean);
        if (_candidate is var (onset, triggered, noise, maxSta))
        {
            _candidate = time - triggered < ConfirmSeconds ? (onset, triggered, noise, Math.Max(maxSta, sta)) : null;
            var isSustained = sta > ReleaseRatio * noise && sta > MinSustainedShare * maxSta;
            return _candidate is null && isSustained ? onset : null;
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

    /// <summary>The split of the last three seconds into two stretches of steady energy that fits them best.</summary>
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
            (best, minAic) = aic < minAic && late > early ? (count - 1, aic) : (best, minAic);
        }

        return best;
    }
}
