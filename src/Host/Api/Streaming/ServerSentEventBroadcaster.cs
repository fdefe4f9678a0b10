using System.Buffers;
using System.IO.Pipelines;
using System.Text;

namespace Aftershock.Host.Api;

/// <summary>
/// The stream's content, held once for all viewers. Events are numbered, so that a viewer can resume. Of a state, such as the forecast,
/// only the latest is sent. Publishing costs the same for any number of viewers, and nothing is written out until one needs it.
/// </summary>
internal sealed class ServerSentEventBroadcaster(TimeProvider clock)
{
    public const int MaxEventsKept = 1024;

    public static readonly TimeSpan WriteTimeout = TimeSpan.FromSeconds(15);

    private readonly string _runId = $"{Guid.NewGuid():N}"[..8];
    private readonly Lock _lock = new();
    private readonly Lazy<byte[]>[] _events = new Lazy<byte[]>[MaxEventsKept];
    private readonly OrderedDictionary<string, Lazy<byte[]>> _states = [];
    private TaskCompletionSource _change = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private long _count;
    private int _viewers;

    public int Viewers => _viewers;

    public void Publish(string type, Func<string> json) => Change(() =>
    {
        var id = $"{_runId}-{_count + 1}";
        _events[_count++ % MaxEventsKept] = new(() => Frame(type, json(), $"id: {id}\n"));
    });

    public void SetState(string type, Func<string> json) => Change(() => _states[type] = new(() => Frame(type, json())));

    /// <summary>Writes to one viewer until it leaves or is too slow, and then returns.</summary>
    public async Task StreamToAsync(PipeWriter viewer, string? lastId, CancellationToken requestAborted)
    {
        var number = Interlocked.Increment(ref _viewers);
        try
        {
            var resumed = lastId?.Split('-') is [var run, var text] && run == _runId && long.TryParse(text, out var last) ? last : -1;
            var position = -1L;
            var states = Array.Empty<Lazy<byte[]>>();
            while (true)
            {
                List<Lazy<byte[]>> frames = [];
                Task change;
                lock (_lock)
                {
                    if (position < 0)
                    {
                        frames.AddRange(_states.Values);
                        frames.Add(Opening());
                    }

                    if (_count - position > MaxEventsKept)
                    {
                        return;
                    }

                    while (position < _count)
                    {
                        frames.Add(_events[position++ % MaxEventsKept]);
                    }

                    frames.AddRange(_states.Values.Except(states).Except(frames).ToList());
                    states = [.. _states.Values];
                    change = _change.Task;
                }

                frames.ForEach(frame => viewer.Write(frame.Value));
                using var timeout = new CancellationTokenSource(WriteTimeout, clock);
                using var either = CancellationTokenSource.CreateLinkedTokenSource(timeout.Token, requestAborted);
                await viewer.FlushAsync(either.Token);
                await change.WaitAsync(requestAborted);

                // A burst becomes one write, and viewers are spread out, so that they never queue ahead of an alert.
                await Task.Delay(TimeSpan.FromMilliseconds(100 + (number * 37 % 400)), clock, requestAborted);
            }

            Lazy<byte[]> Opening()
            {
                var resumes = resumed >= 0 && resumed <= _count && _count - resumed <= MaxEventsKept;
                position = resumes ? resumed : _count;
                return new(Frame(resumes || lastId is null ? "ready" : "reset", "{}", $"id: {_runId}-{position}\nretry: 1000\n"));
            }
        }
        catch (OperationCanceledException)
        {
            // It left, or took too long to read.
        }
        finally
        {
            Interlocked.Decrement(ref _viewers);
        }
    }

    private static byte[] Frame(string type, string json, string fields = "") =>
        Encoding.UTF8.GetBytes($"event: {type}\ndata: {json}\n{fields}\n");

    private void Change(Action change)
    {
        TaskCompletionSource changed;
        lock (_lock)
        {
            change();
            changed = _change;
            _change = new(TaskCreationOptions.RunContinuationsAsynchronously);
        }

        // Even waking 500 viewers is left to another thread.
        _ = Task.Run(changed.SetResult);
    }
}
