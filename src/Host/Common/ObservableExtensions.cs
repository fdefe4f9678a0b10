using System.Collections.Concurrent;
using System.Reactive.Disposables;
using System.Reactive.Linq;
using System.Threading.Channels;

namespace Aftershock.Host.Common;

/// <summary>The operators that Rx lacks: time from a <see cref="TimeProvider"/>, and two kinds of back-pressure.</summary>
internal static class ObservableExtensions
{
    public static IObservable<DateTimeOffset> Every(this TimeProvider clock, TimeSpan period) => Observable
        .Create<DateTimeOffset>(observer => clock.CreateTimer(_ => observer.OnNext(clock.GetUtcNow()), null, period, period))
        .Synchronize();

    /// <summary>
    /// Handles one item at a time on the thread pool, until cancelled. Of the items that arrive meanwhile only the latest is kept,
    /// so a slow handler never holds up the producer.
    /// </summary>
    public static async Task ForEachLatestAsync<T>(this IObservable<T> source, Func<T, Task> handle, CancellationToken cancellation)
    {
        var latest = Channel.CreateBounded<T>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropOldest });
        using var subscription = source.Subscribe(item => latest.Writer.TryWrite(item), error => latest.Writer.TryComplete(error));
        await foreach (var item in latest.Reader.ReadAllAsync(cancellation))
        {
            await handle(item);
        }
    }

    /// <summary>
    /// Hands items to a thread of their own, which takes all that have queued up as one batch, so a flood costs one forecast and
    /// not one each. When the queue is full the producer waits: nothing is dropped. Unsubscribing waits for the batch in hand.
    /// </summary>
    public static IObservable<IReadOnlyList<T>> InBatchesOnOwnThread<T>(this IObservable<T> source, int capacity) =>
        Observable.Create<IReadOnlyList<T>>(observer =>
        {
            var queue = new BlockingCollection<T>(capacity);
            var stop = new CancellationDisposable();
            var thread = new Thread(() => UntilStopped(() => Drain(queue, observer, stop.Token)))
            {
                IsBackground = true,
                Name = "Forecasts",
            };
            thread.Start();
            var subscription = source.Subscribe(item => UntilStopped(() => queue.Add(item, stop.Token)));
            return new CompositeDisposable(stop, subscription, Disposable.Create(() => WaitFor(thread)));
        });

    private static void Drain<T>(BlockingCollection<T> queue, IObserver<IReadOnlyList<T>> observer, CancellationToken stop)
    {
        foreach (var first in queue.GetConsumingEnumerable(stop))
        {
            List<T> batch = [first];
            for (var waiting = queue.Count; waiting > 0; waiting--)
            {
                batch.Add(queue.Take(stop));
            }

            observer.OnNext(batch);
        }
    }

    private static void WaitFor(Thread thread)
    {
        // An error downstream unsubscribes from the thread itself.
        if (thread != Thread.CurrentThread)
        {
            thread.Join();
        }
    }

    private static void UntilStopped(Action action)
    {
        try
        {
            action();
        }
        catch (OperationCanceledException)
        {
            // What is still queued is in the store, and is loaded from there at the next start.
        }
    }
}
