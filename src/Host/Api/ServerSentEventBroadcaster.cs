using System.Buffers;
using System.IO.Pipelines;
using System.Text;

namespace Aftershock.Host.Api;

/// <summary>
/// The stream's content, held once for all viewers. News is numbered, so that a viewer can resume. Of a state, such as the forecast,
/// only the latest is sent. Publishing costs the same for any number of viewers, and nothing is written out until one needs it.
/// </summary>
internal sealed class ServerSentEventBroadcaster(TimeProvider clock)
{
    public const int MostKept = 1024;

    public static readonly TimeSpan LongestWrite = TimeSpan.FromSeconds(15);

    private readonly string _run = $"{Guid.NewGuid():N}"[..8];
    private readonly Lock _gate = new();
    private readonly Lazy<byte[]>[] _news = new Lazy<byte[]>[MostKept];
    private readonly OrderedDictionary<string, Lazy<byte[]>> _states = [];
    private TaskCompletionSource _change = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private long _count;
    private int _viewers;

    public int Viewers => _viewers;

    public void Tell(string type, Func<string> json) => Change(() =>
    {
        var id = $"{_run}-{_count + 1}";
        _news[_count++ % MostKept] = new(() => Frame(type, json(), $"id: {id}\n"));
    });

    public void Set(string type, Func<string> json) => Change(() => _states[type] = new(() => Frame(type, json())));

    /// <summary>Writes to one viewer until it leaves or is too slow, and then returns.</summary>
    public async Task FollowAsync(PipeWriter viewer, string? lastId, CancellationToken gone)
    {
        var number = Interlocked.Increment(ref _viewers);
        try
        {
            var resumed = lastId?.Split('-') is [var run, var text] && run == _run && long.TryParse(text, out var last) ? last : -1;
            var position = -1L;
            var states = Array.Empty<Lazy<byte[]>>();
            while (true)
            {
                List<Lazy<byte[]>> frames = [];
                Task change;
                lock (_gate)
                {
                    frames.AddRange(position < 0 ? [.. _states.Values, Opening()] : []);
                    if (_count - position > MostKept)
                    {
                        return;
                    }

                    while (position < _count)
                    {
                        frames.Add(_news[position++ % MostKept]);
                    }

                    frames.AddRange(_states.Values.Except(states).Except(frames).ToList());
                    states = [.. _states.Values];
                    change = _change.Task;
                }

                frames.ForEach(frame => viewer.Write(frame.Value));
                using var patience = new CancellationTokenSource(LongestWrite, clock);
                using var either = CancellationTokenSource.CreateLinkedTokenSource(patience.Token, gone);
                await viewer.FlushAsync(either.Token);
                await change.WaitAsync(gone);

                // A burst becomes one write, and viewers are spread out, so that they never queue ahead of an alert.
                await Task.Delay(TimeSpan.FromMilliseconds(100 + (number * 37 % 400)), clock, gone);
            }

            Lazy<byte[]> Opening()
            {
                var resumes = resumed >= 0 && resumed <= _count && _count - resumed <= MostKept;
                position = resumes ? resumed : _count;
                return new(Frame(resumes || lastId is null ? "ready" : "reset", "{}", $"id: {_run}-{position}\nretry: 1000\n"));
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
        lock (_gate)
        {
            change();
            changed = _change;
            _change = new(TaskCreationOptions.RunContinuationsAsynchronously);
        }

        // Even waking 500 viewers is left to another thread.
        _ = Task.Run(changed.SetResult);
    }
}
