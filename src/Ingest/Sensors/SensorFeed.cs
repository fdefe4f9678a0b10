using System.Buffers;
using System.Collections.Concurrent;
using System.Text;
using Aftershock.Ingest.Formats;
using Aftershock.Ingest.Reports;
using Aftershock.Ingest.Sources;
using Aftershock.Models;
using Microsoft.Extensions.Hosting;
using MQTTnet;

namespace Aftershock.Ingest.Sensors;

/// <summary>
/// Runs the detector on a thread of its own, and stores what it finds as provisional reports. Samples are not stored. If they come
/// faster than they can be worked through, the newest are dropped and counted, so that they never hold up a report.
/// </summary>
public sealed class SensorFeed : BackgroundService
{
    private const long MostQueuedBytes = 16 << 20;
    private const int OverheadBytes = 200;

    // One broken sensor would otherwise fill the log and the store, a line a second.
    private const int MostKeptPerMinute = 20;

    private static readonly TimeSpan EvaluationPeriod = TimeSpan.FromMilliseconds(500);

    private readonly ConcurrentQueue<(string Topic, byte[] Payload, DateTimeOffset Time, string? Sender)> _queue = new();
    private readonly Dictionary<string, Report> _unstored = [];
    private readonly List<Rejection> _rejections = [];
    private readonly HashSet<string> _toldThisMinute = [];
    private readonly Detector _detector;
    private readonly IReportSink _sink;
    private readonly SourceHealth _health;
    private readonly TimeProvider _clock;
    private Task _storing = Task.CompletedTask;
    private List<Report> _beingStored = [];
    private long _minuteStarted;
    private long _queuedBytes;
    private long _dropped;
    private bool _heard;

    public SensorFeed(SensorOptions options, IReportSink sink, SourceHealth health, TimeProvider clock)
    {
        Options = options;
        _detector = new Detector(options);
        _sink = sink;
        _health = health;
        _clock = clock;
        Stations = _detector.Health(clock.GetUtcNow().Seconds());
        health.Starting();
    }

    public SensorOptions Options { get; }

    public IReadOnlyList<StationHealth> Stations { get; private set; }

    /// <summary>The latest hundred, newest first.</summary>
    public IReadOnlyList<Detection> Detections { get; private set; } = [];

    /// <summary>Messages that found the queue full.</summary>
    public long Dropped => Interlocked.Read(ref _dropped);

    /// <summary>Returns at once. <paramref name="sender"/> is the station that it must be from, where the broker knows that.</summary>
    public void Offer(string topic, ReadOnlySequence<byte> payload, string? sender = null)
    {
        if (Interlocked.Read(ref _queuedBytes) > MostQueuedBytes)
        {
            Interlocked.Increment(ref _dropped);
            return;
        }

        var kept = payload.Slice(0, Math.Min(payload.Length, SensorMessage.MostBytes + 1)).ToArray();
        Interlocked.Add(ref _queuedBytes, kept.Length + OverheadBytes);
        _queue.Enqueue((topic, kept, _clock.GetUtcNow(), sender ?? StationOf(topic)));
    }

    /// <summary>The station that a topic of the monitor's own names.</summary>
    internal static string? StationOf(string? topic) => topic?.Split('/') is ["aftershock", "sensors", var id] ? id : null;

    internal bool Takes(string topic) =>
        Options.Topics.Any(filter => MqttTopicFilterComparer.Compare(topic, filter) == MqttTopicFilterCompareResult.IsMatch);

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        Task.Factory.StartNew(() => Run(stoppingToken), stoppingToken, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private void Run(CancellationToken stop)
    {
        // Waking for each message would cost more than working it through.
        while (!stop.WaitHandle.WaitOne(EvaluationPeriod))
        {
            for (var left = _queue.Count; left > 0 && _queue.TryDequeue(out var item); left--)
            {
                Interlocked.Add(ref _queuedBytes, -item.Payload.Length - OverheadBytes);
                Receive(item.Topic, item.Payload, item.Time, item.Sender);
            }

            var now = _clock.GetUtcNow().Seconds();
            var news = _detector.Evaluate(now);
            news.ForEach(detection => _unstored[detection.Report.Id] = detection.Report);
            Detections = news.Count > 0 ? [.. news.UnionBy(Detections, x => x.Report.Id).Take(100)] : Detections;
            Stations = _detector.Health(now);
            Store(stop);
        }
    }

    private void Receive(string topic, byte[] payload, DateTimeOffset time, string? sender)
    {
        try
        {
            var text = payload.Length <= SensorMessage.MostBytes
                ? Encoding.UTF8.GetString(payload)
                : throw new InvalidInputException($"the message has over {SensorMessage.MostBytes} bytes");

            // A broker can keep a sensor to its topic, but does not look at what it says there.
            var message = SensorMessage.Parse(text);
            if (sender is not null && (message.StationId ?? sender) != sender)
            {
                throw new InvalidInputException($"'{Excerpt.Of(sender)}' may not speak for the station '{Excerpt.Of(message.StationId!)}'");
            }

            _detector.Receive(message, time.Seconds(), sender);
            _heard = true;
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // Whatever one message does to the detector, reports and alerts must go on.
            if (_clock.GetElapsedTime(_minuteStarted) >= TimeSpan.FromMinutes(1))
            {
                _minuteStarted = _clock.GetTimestamp();
                _toldThisMinute.Clear();
            }

            var cause = new Skipped($"message on {Excerpt.Of(topic, 100)}", error.Message);
            var isTold = _toldThisMinute.Count < MostKeptPerMinute && _toldThisMinute.Add(error.Message);
            _health.Reject(cause, isTold);
            _rejections.AddRange(isTold && _rejections.Count < 100 ? [Rejection.Of(time, Report.SensorSource, cause, payload)] : []);
        }
    }

    /// <summary>Without waiting for the disk. What a failed write held goes into the next, unless it has been revised since.</summary>
    private void Store(CancellationToken stop)
    {
        if (!_storing.IsCompleted)
        {
            return;
        }

        if (_storing.Exception is { } failure)
        {
            _health.Failed($"a provisional event could not be stored: {failure.GetBaseException().Message}");
            _beingStored.ForEach(report => _unstored.TryAdd(report.Id, report));
        }
        else if (_heard || _beingStored.Count > 0)
        {
            _health.Stored(new ReportBatch { Reports = _beingStored });
            _health.Working();
        }

        _beingStored = [.. _unstored.Values];
        _heard = false;
        var batch = new ReportBatch { Reports = _beingStored, Rejections = [.. _rejections] };
        var isEmpty = batch.Reports.Count + batch.Rejections.Count == 0;
        _storing = !isEmpty ? Task.Run(() => _sink.StoreAsync(batch, stop), stop) : Task.CompletedTask;
        _unstored.Clear();
        _rejections.Clear();
    }
}
