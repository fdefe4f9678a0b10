using System.Numerics;
using Aftershock.Models;

namespace Aftershock.Ingest.Sensors;

/// <summary>Turns one station's messages into picks and a record of its peaks, in a fixed amount of memory.</summary>
internal sealed class StationProcessor(Station station, double triggerRatio)
{
    private const int PeakHistorySeconds = 400;
    private const int MaxPicks = 32;
    private const double MaxBridgedGapSeconds = 5;
    private const double SilentAfterSeconds = 300;
    private const double MaxTriggerDelaySeconds = 600;
    private const double MaxTrustedLeadSeconds = 60;

    private readonly ClockSkewEstimator _clockSkew = new();
    private readonly PacketReorderBuffer _reorderBuffer = new();
    private readonly (uint Second, Vector3 Gal)[] _peaks = new (uint, Vector3)[PeakHistorySeconds];
    private (double Rate, double End, StaLta Picker)? _stream;
    private ButterworthHighPassFilter _filter;
    private Trace? _lastUntimed;
    private double _triggerErrorSeconds;
    private long _messages;
    private long _repeats;
    private long _picks;

    public Station Station => station;

    /// <summary>The recent picks.</summary>
    public List<Pick> Picks { get; } = [];

    public double? LastReceivedAt { get; private set; }

    public bool SendsSamples => _stream is not null;

    /// <summary>The corrected time of the latest sample.</summary>
    public double DataUntil { get; private set; }

    public double NoiseGal => _stream?.Picker.NoiseGal ?? 0;

    private double PickingSince { get; set; }

    private double CorrectionSeconds => station.TrustClock ? 0 : _clockSkew.CorrectionSeconds;

    /// <summary>Whether an onset at this time would have been picked by now.</summary>
    public bool CouldHavePicked(double time) => SendsSamples && PickingSince <= time && time + StaLta.ConfirmSeconds + 2 <= DataUntil;

    public void Receive(SensorMessage message, double now)
    {
        LastReceivedAt = now;
        _messages++;
        var arrivedAt = Math.Min(now, message.ArrivedAt ?? now);
        if (message.Trace is { } trace)
        {
            ReceiveSamples(message, trace, arrivedAt, now);
        }
        else if (message is { Peak: { } peak, Time: { } onset })
        {
            ReceiveTrigger(onset, peak, arrivedAt, now);
        }
    }

    /// <summary>Processes the packets that the reorder buffer releases.</summary>
    public void Flush(double now)
    {
        while (_reorderBuffer.Release(now) is { } packet)
        {
            Process(packet, now);
        }
    }

    /// <summary>The geometric mean of the two horizontal peaks between two times, which is what ground-motion models give.</summary>
    public double PeakGal(double from, double to)
    {
        var max = Vector3.Zero;
        for (var second = (long)from; second <= Math.Min(to, from + PeakHistorySeconds); second++)
        {
            if (second >= 0 && _peaks[second % PeakHistorySeconds] is var (storedSecond, gal) && storedSecond == second)
            {
                max = Vector3.Max(max, gal);
            }
        }

        var vertical = (int?)station.Vertical ?? Enumerable.Range(0, 3).MinBy(axis => max[axis]);
        var triggers = Picks.Where(pick => pick.Time >= from && pick.Time <= to).Max(pick => pick.PeakGal) ?? 0;
        return Math.Max(triggers, Math.Sqrt((double)max[(vertical + 1) % 3] * max[(vertical + 2) % 3]));
    }

    public StationHealth Health(double now)
    {
        var errorSeconds = SendsSamples ? 0 - CorrectionSeconds : _triggerErrorSeconds;
        var state = LastReceivedAt switch
        {
            null => StationState.Unheard,
            _ when now - LastReceivedAt > SilentAfterSeconds => StationState.Silent,
            _ when SendsSamples && DataUntil > PickingSince && NoiseGal < 1e-6 => StationState.Stuck,
            _ when errorSeconds != 0 => StationState.WrongClock,
            _ => StationState.Working,
        };
        var lastReceivedAt = LastReceivedAt is { } time ? UnixTime.FromSeconds(time) : (DateTimeOffset?)null;
        var noiseGal = SendsSamples ? NoiseGal : (double?)null;
        var repeats = _repeats + _reorderBuffer.Repeats;
        return new StationHealth(station, state, lastReceivedAt, errorSeconds, noiseGal, _messages, repeats, _reorderBuffer.Gaps, _picks);
    }

    private void ReceiveSamples(SensorMessage message, Trace trace, double arrivedAt, double now)
    {
        // Every later packet would look like a duplicate until that time came.
        if (station.TrustClock && message.Time - arrivedAt > MaxTrustedLeadSeconds)
        {
            throw new InvalidInputException($"the station '{station.Id}' has trustClock, but its time is over a minute ahead");
        }

        if (message.Time is { } time && !station.TrustClock && _clockSkew.AddLag(arrivedAt - time))
        {
            _reorderBuffer.Restart();
            _stream = null;
        }

        var packet = new Packet(trace, message.Time ?? 0, message.SamplesPerSecond ?? station.SamplesPerSecond, now);
        if (message.Time is null)
        {
            AddRoughlyTimed(packet, arrivedAt - ClockSkewEstimator.UsualLagSeconds);
        }
        else if (message.IsTimeCoarse)
        {
            AddRoughlyTimed(packet, packet.End + 0.5);
        }
        else
        {
            _reorderBuffer.Add(packet);
        }

        Flush(now);
    }

    private void ReceiveTrigger(double onset, double peak, double arrivedAt, double now)
    {
        // A trigger may arrive late, but never early.
        _triggerErrorSeconds = onset - arrivedAt is > 2 or < -MaxTriggerDelaySeconds ? onset - arrivedAt : 0;
        if (_triggerErrorSeconds < 0)
        {
            // An old trigger looks the same as a slow clock, and either would give an event the wrong time.
            return;
        }

        var time = onset > arrivedAt + 2 ? arrivedAt - ClockSkewEstimator.UsualLagSeconds : onset;
        var pick = Picks.Find(other => Math.Abs(other.Time - time) < 0.5) ?? Add(new Pick(this, time, now, 0));
        pick.PeakGal = Math.Max(pick.PeakGal ?? 0, peak * station.GalPerUnit);
    }

    /// <summary>A packet with only a rough time is placed right after the last one, and then moved slightly towards that time.</summary>
    private void AddRoughlyTimed(Packet packet, double roughEnd)
    {
        // Only equal samples can show a duplicate, and those of a stuck sensor are always equal.
        var isRepeat = _lastUntimed?.X.AsSpan().SequenceEqual(packet.Trace.X) == true
            && _lastUntimed.Z.AsSpan().SequenceEqual(packet.Trace.Z)
            && packet.Trace.X.AsSpan().ContainsAnyExcept(packet.Trace.X[0]);
        _lastUntimed = packet.Trace;
        if (isRepeat)
        {
            _repeats++;
            return;
        }

        var next = _reorderBuffer.End + packet.Seconds ?? roughEnd;
        if (Math.Abs(roughEnd - next) > 2)
        {
            _reorderBuffer.Restart();
            _reorderBuffer.Add(packet with { End = roughEnd });
        }
        else
        {
            _reorderBuffer.Add(packet with { End = next + (0.05 * packet.Seconds * (roughEnd - next)) });
        }
    }

    private void Process(Packet packet, double now)
    {
        var trace = packet.Trace;
        var rate = packet.SamplesPerSecond;
        var correction = CorrectionSeconds;
        if (_stream is not { } stream || Math.Abs(rate / stream.Rate - 1) > 0.2 || packet.Start - stream.End > MaxBridgedGapSeconds)
        {
            var level = new Vector3(trace.X.Average(), trace.Y.Average(), trace.Z.Average()) * (float)station.GalPerUnit;
            stream = (rate, packet.Start, new StaLta(rate, triggerRatio));
            _filter = new ButterworthHighPassFilter(rate, level);
            PickingSince = packet.Start + correction + StaLta.WarmUpSeconds;
        }

        for (var i = 0; i < trace.X.Length; i++)
        {
            var time = packet.Start + ((i + 1) / rate) + correction;
            var gal = _filter.Next(new Vector3(trace.X[i], trace.Y[i], trace.Z[i]) * (float)station.GalPerUnit);
            var second = (uint)Math.Clamp(time, 0, uint.MaxValue);
            ref var peak = ref _peaks[second % PeakHistorySeconds];
            peak = (second, Vector3.Max(peak.Second == second ? peak.Gal : Vector3.Zero, Vector3.Abs(gal)));
            if (stream.Picker.Next(gal.LengthSquared(), time) is { } onset)
            {
                Add(new Pick(this, onset, now, null));
            }
        }

        _stream = stream with { End = packet.End };
        DataUntil = packet.End + correction;
    }

    private Pick Add(Pick pick)
    {
        Picks.RemoveRange(0, Math.Max(0, Picks.Count + 1 - MaxPicks));
        Picks.Add(pick);
        _picks++;
        return pick;
    }
}
