using System.Reactive.Linq;
using System.Threading.Channels;
using Aftershock.Alerting.Channels;

namespace Aftershock.Host.Alerts;

/// <summary>Keeps one courier at work for each destination in the address book, and changes them when the book does.</summary>
internal sealed class DeliveryService(AlertService desk, IOutbox outbox, IObservable<ChannelRegistry> books, TimeProvider clock, ILogger logger)
    : BackgroundService
{
    private volatile Dictionary<string, Courier> _couriers = [];

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var latest = Channel.CreateBounded<ChannelRegistry>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropOldest });
        using var wakes = desk.Queued.Subscribe(destination => _couriers.GetValueOrDefault(destination)?.Wake());
        using var changes = books.DistinctUntilChanged().Subscribe(book => latest.Writer.TryWrite(book));
        var relief = new CancellationTokenSource();
        var shifts = new Dictionary<string, Task>();
        try
        {
            await foreach (var book in latest.Reader.ReadAllAsync(stoppingToken))
            {
                await relief.CancelAsync();
                relief.Dispose();
                relief = new CancellationTokenSource();
                _couriers = book.Channels.ToDictionary(
                    channel => channel.Destination, channel => new Courier(channel, outbox, clock, logger) { Relieved = relief.Token });
                foreach (var (destination, courier) in _couriers)
                {
                    shifts[destination] = WorkAsync(courier, shifts.GetValueOrDefault(destination, Task.CompletedTask), stoppingToken);
                }
            }
        }
        finally
        {
            await relief.CancelAsync();
            await Task.WhenAll(shifts.Values);
            relief.Dispose();
        }
    }

    /// <summary>A courier waits for the one before it at its own destination, and for no other.</summary>
    private static async Task WorkAsync(Courier courier, Task predecessor, CancellationToken stop)
    {
        using (courier)
        {
            await predecessor;
            await courier.StartAsync(stop);
            await courier.ExecuteTask!.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
