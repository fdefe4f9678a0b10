using Aftershock.Host.Common;
using Microsoft.Extensions.Caching.Memory;

namespace Aftershock.Host.Api;

/// <summary>
/// Does the slow work that viewers ask for, one job at a time and at low priority. However many ask, each job is done once.
/// An exception is cached like a result, so that asking again does not repeat the work.
/// </summary>
internal sealed class BackgroundResultCache(IHostApplicationLifetime lifetime) : IDisposable
{
    private const int MaxEntries = 100;

    private static readonly TimeSpan SlidingExpiration = TimeSpan.FromHours(1);

    private readonly MemoryCache _entries = new(new MemoryCacheOptions { SizeLimit = MaxEntries });
    private readonly SemaphoreSlim _oneAtATime = new(1);

    /// <param name="key">Names the job.</param>
    /// <param name="version">Stands for all that the result depends on. A result of another version is replaced.</param>
    /// <param name="work">It goes on if the viewer leaves, since another may be waiting for the same result.</param>
    /// <param name="requestAborted">Takes the viewer out of the queue.</param>
    public Task<T> GetAsync<T>(string key, object version, Func<CancellationToken, T> work, CancellationToken requestAborted) =>
        GetOrStartAsync(key, version, stop => DedicatedThread.RunAtLowPriorityAsync(() => work(stop), stop), requestAborted);

    /// <summary>The same, for a job that must await something, and lowers its own priority.</summary>
    public async Task<T> GetOrStartAsync<T>(
        string key, object version, Func<CancellationToken, Task<T>> start, CancellationToken requestAborted)
    {
        var askedTimestamp = TimeProvider.System.GetTimestamp();
        if (FindCurrent() is not { } entry)
        {
            await _oneAtATime.WaitAsync(requestAborted);
            try
            {
                entry = FindCurrent() ?? _entries.Set(
                    key,
                    new Entry<T>(version, TimeProvider.System.GetTimestamp(), start(lifetime.ApplicationStopping)),
                    new MemoryCacheEntryOptions { Size = 1, SlidingExpiration = SlidingExpiration });
                await ((Task)entry.Result).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
            finally
            {
                _oneAtATime.Release();
            }
        }

        return await entry.Result.WaitAsync(requestAborted);

        // A job that began after the request used all that the viewer could know of.
        Entry<T>? FindCurrent() =>
            _entries.Get<Entry<T>>(key) is { } cached && (cached.Version.Equals(version) || cached.StartTimestamp >= askedTimestamp)
                ? cached
                : null;
    }

    public void Dispose()
    {
        _entries.Dispose();
        _oneAtATime.Dispose();
    }

    private sealed record Entry<T>(object Version, long StartTimestamp, Task<T> Result);
}
