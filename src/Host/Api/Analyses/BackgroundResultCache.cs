using Aftershock.Host.Common;
using Microsoft.Extensions.Caching.Memory;

namespace Aftershock.Host.Api;

/// <summary>
/// Does the slow work that viewers ask for, one piece at a time and at low priority. However many ask, each piece is done once.
/// A refusal is kept like a result, so that asking again does not repeat the work.
/// </summary>
internal sealed class BackgroundResultCache(CancellationToken stopping) : IDisposable
{
    private const int MostKept = 100;

    private static readonly TimeSpan KeptFor = TimeSpan.FromHours(1);

    private readonly MemoryCache _results = new(new MemoryCacheOptions { SizeLimit = MostKept });
    private readonly SemaphoreSlim _turn = new(1);

    /// <param name="subject">Names the piece.</param>
    /// <param name="basis">Stands for all that it rests on. A result from another basis is replaced.</param>
    /// <param name="work">It goes on if the asker leaves, since another may be waiting for the same.</param>
    /// <param name="gone">Takes the asker out of the queue.</param>
    public async Task<T> GetAsync<T>(string subject, object basis, Func<CancellationToken, T> work, CancellationToken gone)
    {
        var asked = TimeProvider.System.GetTimestamp();
        if (Kept() is not { } piece)
        {
            await _turn.WaitAsync(gone);
            try
            {
                piece = Kept() ?? _results.Set(
                    subject,
                    new Piece<T>(basis, TimeProvider.System.GetTimestamp(), LowPriorityThread.RunAsync(() => work(stopping), stopping)),
                    new MemoryCacheEntryOptions { Size = 1, SlidingExpiration = KeptFor });
                await ((Task)piece.Result).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
            finally
            {
                _turn.Release();
            }
        }

        return await piece.Result.WaitAsync(gone);

        // One that began after the question rests on all that the asker could know of.
        Piece<T>? Kept() => _results.Get<Piece<T>>(subject) is { } kept && (kept.Basis.Equals(basis) || kept.Began >= asked) ? kept : null;
    }

    public void Dispose()
    {
        _results.Dispose();
        _turn.Dispose();
    }

    private sealed record Piece<T>(object Basis, long Began, Task<T> Result);
}
