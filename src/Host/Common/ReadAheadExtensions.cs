using System.Collections.Concurrent;

namespace Aftershock.Host.Commands;

internal static class ReadAhead
{
    /// <summary>Produces the next few items on another thread while the caller works on this one. An error comes in its turn.</summary>
    public static IEnumerable<T> Ahead<T>(this IEnumerable<T> source, CancellationToken cancellation)
    {
        using var ready = new BlockingCollection<T>(boundedCapacity: 2);
        using var abandoned = new CancellationTokenSource();
        var producer = Task.Run(
            () =>
            {
                try
                {
                    foreach (var item in source)
                    {
                        ready.Add(item, abandoned.Token);
                    }
                }
                finally
                {
                    ready.CompleteAdding();
                }
            },
            CancellationToken.None);
        try
        {
            foreach (var item in ready.GetConsumingEnumerable(cancellation))
            {
                yield return item;
            }

            producer.GetAwaiter().GetResult();
        }
        finally
        {
            abandoned.Cancel();
            Task.WaitAny([producer], CancellationToken.None);
        }
    }
}
