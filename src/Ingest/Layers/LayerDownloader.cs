using System.Net;
using System.Security.Cryptography;
using Polly;
using Polly.Retry;
using Polly.Timeout;

namespace Aftershock.Ingest.Layers;

/// <summary>
/// Downloads a public layer. Every original must match its SHA-256, and the converted file takes the old one's place in a single
/// step once it is whole on the disk, so a broken download never replaces a good layer.
/// </summary>
public sealed class LayerDownloader(HttpClient http, Uri mirror, TimeProvider clock)
{
    private readonly ResiliencePipeline _resilience = new ResiliencePipelineBuilder { TimeProvider = clock }
        .AddRetry(new RetryStrategyOptions
        {
            MaxRetryAttempts = 2,
            Delay = TimeSpan.FromMilliseconds(300),
            BackoffType = DelayBackoffType.Exponential,
            ShouldHandle = new PredicateBuilder()
                .Handle<HttpRequestException>(error => error.StatusCode is null or >= HttpStatusCode.InternalServerError)
                .Handle<TimeoutRejectedException>(),
        })
        .AddTimeout(TimeSpan.FromMinutes(3))
        .Build();

    public static Uri DefaultMirror { get; } = new("https://raw.githubusercontent.com");

    /// <exception cref="IOException">It could not be downloaded, checked or saved. What was there before is untouched.</exception>
    public async Task FetchAsync(PublicLayer layer, string dataFolder, CancellationToken cancellation)
    {
        var originals = new List<byte[]>();
        foreach (var file in layer.Originals)
        {
            originals.Add(await DownloadAsync(file, cancellation));
        }

        var content = layer.Convert([.. originals]);
        var path = layer.PathIn(dataFolder);
        var partial = $"{path}.{Guid.NewGuid():N}.partial";
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        try
        {
            using (var stream = File.Create(partial))
            {
                stream.Write(content);
                stream.Flush(flushToDisk: true);
            }

            File.Move(partial, path, overwrite: true);
        }
        finally
        {
            File.Delete(partial);
        }
    }

    private async Task<byte[]> DownloadAsync(PinnedFile file, CancellationToken cancellation)
    {
        var url = new Uri($"{mirror.AbsoluteUri.TrimEnd('/')}/{file.Path}");
        var name = Path.GetFileName(file.Path);
        try
        {
            var bytes = await _resilience.ExecuteAsync(async token => await http.GetByteArrayAsync(url, token), cancellation);
            return Convert.ToHexStringLower(SHA256.HashData(bytes)) == file.Sha256
                ? bytes
                : throw new IOException($"{name} from {mirror.Authority} is not the expected file: its SHA-256 checksum differs");
        }
        catch (Exception error) when (error is HttpRequestException or TimeoutRejectedException)
        {
            throw new IOException($"{name} could not be downloaded from {mirror.Authority}: {error.Message}", error);
        }
    }
}
