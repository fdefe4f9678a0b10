namespace Aftershock.Models.Numerics;

/// <summary>
/// Spreads a loop over threads in chunks of a fixed size. Each chunk writes only its own results, and they are added up
/// afterwards in order, so the outcome is the same to the last bit for any number of threads.
/// </summary>
internal readonly record struct DeterministicParallel(int Threads, CancellationToken Cancellation)
{
    public static DeterministicParallel Single => new(1, CancellationToken.None);

    public static int ChunkCount(int count, int chunkSize) => (count + chunkSize - 1) / chunkSize;

    /// <summary>Computes a value for each index. Each chunk gets its own function, which may therefore hold scratch space.</summary>
    public T[] Map<T>(int count, int chunkSize, Func<Func<int, T>> newFunction)
    {
        var values = new T[count];
        ForChunks(count, chunkSize, (start, end) =>
        {
            var function = newFunction();
            for (var i = start; i < end; i++)
            {
                values[i] = function(i);
            }
        });
        return values;
    }

    /// <summary>Calls <paramref name="body"/> with the start and the exclusive end of each chunk.</summary>
    public void ForChunks(int count, int chunkSize, Action<int, int> body)
    {
        var chunks = ChunkCount(count, chunkSize);
        var cancellation = Cancellation;
        var taken = -1;
        if (Math.Min(Threads, chunks) <= 1)
        {
            Work(0);
        }
        else
        {
            Parallel.For(0, Math.Min(Threads, chunks), Work);
        }

        cancellation.ThrowIfCancellationRequested();

        void Work(int worker)
        {
            while (!cancellation.IsCancellationRequested)
            {
                var chunk = Interlocked.Increment(ref taken);
                if (chunk >= chunks)
                {
                    return;
                }

                body(chunk * chunkSize, Math.Min(count, (chunk + 1) * chunkSize));
            }
        }
    }
}
