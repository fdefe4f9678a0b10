using System.Collections.Concurrent;

namespace Aftershock.Host.Common;

internal static class ReadAheadExtensions
{
    /// <summary>
    /// Produces the next few items on another thread while the caller works on the current one. If the source throws, the caller
    /// gets the exception after the items that came before it.
    /// </summary>
    public static IEnumerable<T> ReadAhead<T>(this IEnumerable<T> source, CancellationToken cancellation)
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
