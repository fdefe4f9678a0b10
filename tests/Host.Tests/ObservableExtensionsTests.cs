using System.Collections.Concurrent;
using System.Reactive.Subjects;
using Aftershock.Host.Common;

namespace Aftershock.Host.Tests;

public class ObservableExtensionsTests
{
    [Fact]
    public async Task A_slow_handler_gets_only_the_latest_item_and_never_holds_up_the_producer()
    {
        using var source = new BehaviorSubject<int>(1);
        using var stop = new CancellationTokenSource();
        var release = new TaskCompletionSource();
        var handled = new ConcurrentQueue<int>();
        var running = source.ForEachLatestAsync(
            item =>
            {
                handled.Enqueue(item);
                return release.Task;
            },
            stop.Token);
        await Expect.Eventually(() => handled.Count == 1, "the first item");

        source.OnNext(2);
        source.OnNext(3);
        release.SetResult();
        await Expect.Eventually(() => handled.Count == 2, "the latest item");
        await stop.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => running);
        Assert.Equal([1, 3], handled);
        Assert.False(source.HasObservers);
    }
}
