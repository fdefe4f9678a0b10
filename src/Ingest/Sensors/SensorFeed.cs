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
/// Runs the detector on live sensor messages, and stores its events as provisional reports. Samples are not stored. If they arrive faster
/// than they can be processed, the newest are dropped and counted, so that they never delay a report.
/// </summary>
public sealed class SensorFeed : BackgroundService
{
    private const long MaxQueuedBytes = 16 << 20;
    private const int OverheadBytes = 200;

    // One broken sensor would otherwise fill the log and the store, a line a second.
    private const int MaxLoggedRejectionsPerMinute = 20;

    private static readonly TimeSpan EvaluationPeriod = TimeSpan.FromMilliseconds(500);

    private readonly ConcurrentQueue<(string Topic, byte[] Payload, DateTimeOffset Time, string? Sender)> _queue = new();
    private readonly Dictionary<string, Report> _unstored = [];
    private readonly List<Rejection> _rejections = [];
    private readonly HashSet<string> _reasonsLoggedThisMinute = [];
    private readonly Detector _detector;
    private readonly IReportSink _sink;
    private readonly SourceHealth _health;
    private readonly TimeProvider _clock;
    private Task _storing = Task.CompletedTask;
    private List<Report> _beingStored = [];
    private long _minuteStarted;
    private long _queuedBytes;
    private long _dropped;
    private bool _hasReceived;

    public SensorFeed(SensorOptions options, IReportSink sink, SourceHealth health, TimeProvider clock)
    {
        Options = options;
        _detector = new Detector(options);
        _sink = sink;
        _health = health;
        _clock = clock;
        Stations = _detector.Health(clock.GetUtcNow().ToUnixSeconds());
        health.MarkStarting();
    }

    public SensorOptions Options { get; }

    public IReadOnlyList<StationHealth> Stations { get; private set; }

    /// <summary>The latest hundred detections, newest first.</summary>
    public IReadOnlyList<Detection> Detections { get; private set; } = [];

    /// <summary>The number of messages that were dropped because the queue was full.</summary>
    public long Dropped => Interlocked.Read(ref _dropped);

    /// <summary>
    /// Queues a message and returns at once. <paramref name="sender"/> is the station that the broker authenticated, if any.
    /// </summary>
    public void Offer(string topic, ReadOnlySequence<byte> payload, string? sender = null)
    {
        if (Interlocked.Read(ref _queuedBytes) > MaxQueuedBytes)
        {
            Interlocked.Increment(ref _dropped);
            return;
        }

        var kept = payload.Slice(0, Math.Min(payload.Length, SensorMessage.MaxBytes + 1)).ToArray();
        Interlocked.Add(ref _queuedBytes, kept.Length + OverheadBytes);
        _queue.Enqueue((topic, kept, _clock.GetUtcNow(), sender ?? StationIdFromTopic(topic)));
    }

    /// <summary>The station id in a topic of the form aftershock/sensors/ID.</summary>
    internal static string? StationIdFromTopic(string? topic) => topic?.Split('/') is ["aftershock", "sensors", var id] ? id : null;

    internal bool Handles(string topic) =>
        Options.Topics.Any(filter => MqttTopicFilterComparer.Compare(topic, filter) == MqttTopicFilterCompareResult.IsMatch);

    // The detector has a thread of its own, so that a long search cannot hold up the thread pool, which carries the alerts.
    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        Task.Factory.StartNew(() => Run(stoppingToken), stoppingToken, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private void Run(CancellationToken stoppingToken)
    {
        // Waking for each message would cost more than processing it.
        while (!stoppingToken.WaitHandle.WaitOne(EvaluationPeriod))
        {
            for (var left = _queue.Count; left > 0 && _queue.TryDequeue(out var item); left--)
            {
                Interlocked.Add(ref _queuedBytes, -item.Payload.Length - OverheadBytes);
                Receive(item.Topic, item.Payload, item.Time, item.Sender);
            }

            var now = _clock.GetUtcNow().ToUnixSeconds();
            var updates = _detector.Evaluate(now);
            updates.ForEach(detection => _unstored[detection.Report.Id] = detection.Report);
            if (updates.Count > 0)
            {
                Detections = [.. updates.UnionBy(Detections, x => x.Report.Id).Take(100)];
            }

            Stations = _detector.Health(now);
            Store(stoppingToken);
        }
    }

    private void Receive(string topic, byte[] payload, DateTimeOffset time, string? sender)
    {
        try
        {
            var text = payload.Length <= SensorMessage.MaxBytes
                ? Encoding.UTF8.GetString(payload)
                : throw new InvalidInputException($"the message has over {SensorMessage.MaxBytes} bytes");

            // A broker can restrict a sensor to its topic, but does not check the station id inside the message.
            var message = SensorMessage.Parse(text);
            if (sender is not null && (message.StationId ?? sender) != sender)
            {
                throw new InvalidInputException(
                    $"'{Excerpt.From(sender)}' may not speak for the station '{Excerpt.From(message.StationId!)}'");
            }

            _detector.Receive(message, time.ToUnixSeconds(), sender);
            _hasReceived = true;
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // Whatever one message does to the detector, reports and alerts must go on.
            if (_clock.GetElapsedTime(_minuteStarted) >= TimeSpan.FromMinutes(1))
            {
                _minuteStarted = _clock.GetTimestamp();
                _reasonsLoggedThisMinute.Clear();
            }

            var cause = new Skipped($"message on {Excerpt.From(topic, 100)}", error.Message);
            var shouldLog = _reasonsLoggedThisMinute.Count < MaxLoggedRejectionsPerMinute && _reasonsLoggedThisMinute.Add(error.Message);
            _health.RecordRejection(cause, error, shouldLog);
            if (shouldLog && _rejections.Count < 100)
            {
                _rejections.Add(Rejection.Create(time, Report.SensorSource, cause, payload));
            }
        }
    }

    /// <summary>
    /// Starts a write without waiting for it. The reports of a failed write join the next one, unless they were revised since.
    /// </summary>
    private void Store(CancellationToken stoppingToken)
    {
        if (!_storing.IsCompleted)
        {
            return;
        }

        if (_storing.Exception?.GetBaseException() is { } error)
        {
            _health.RecordFailure($"a provisional event could not be stored: {error.Message}", error);
            _beingStored.ForEach(report => _unstored.TryAdd(report.Id, report));
        }
        else if (_hasReceived || _beingStored.Count > 0)
        {
            _health.RecordStored(new ReportBatch { Reports = _beingStored });
            _health.MarkWorking();
        }

        _beingStored = [.. _unstored.Values];
        _hasReceived = false;
        var batch = new ReportBatch { Reports = _beingStored, Rejections = [.. _rejections] };
        var isEmpty = batch.Reports.Count + batch.Rejections.Count == 0;
        _storing = isEmpty ? Task.CompletedTask : Task.Run(() => _sink.StoreAsync(batch, stoppingToken), stoppingToken);
        _unstored.Clear();
        _rejections.Clear();
    }
}
