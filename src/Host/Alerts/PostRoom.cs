using System.Reactive.Linq;
using System.Threading.Channels;
using Aftershock.Alerting.Channels;

namespace Aftershock.Host.Alerts;

/// <summary>Keeps one courier at work for each destination in the address book, and changes them when the book does.</summary>
internal sealed class PostRoom(AlertDesk desk, IOutbox outbox, IObservable<AddressBook> books, TimeProvider clock, ILogger logger)
    : BackgroundService
{
    private volatile Dictionary<string, Courier> _couriers = [];

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var latest = Channel.CreateBounded<AddressBook>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropOldest });
        using var wakes = desk.Queued.Subscribe(destination => _couriers.GetValueOrDefault(destination)?.Wake());
        using var changes = books.DistinctUntilChanged().Subscribe(book => latest.Writer.TryWrite(book));
        try
        {
            await foreach (var book in latest.Reader.ReadAllAsync(stoppingToken))
            {
                await DismissAsync();
                _couriers = book.Channels.ToDictionary(
                    channel => channel.Destination, channel => new Courier(channel, outbox, clock, logger));
                await Task.WhenAll(_couriers.Values.Select(courier => courier.StartAsync(CancellationToken.None)));
            }
        }
        finally
        {
            await DismissAsync();
        }
    }

    private async Task DismissAsync()
    {
        await Task.WhenAll(_couriers.Values.Select(courier => courier.StopAsync(CancellationToken.None)));
        foreach (var courier in _couriers.Values)
        {
            courier.Dispose();
        }
    }
}
