using Aftershock.Host.Settings;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;
using Microsoft.Extensions.Options;

namespace Aftershock.Host.Forecasting;

/// <summary>Keeps each region's summed field in a folder, if there is one, for a quick restart. Losing it costs only time.</summary>
internal sealed partial class ForecasterCache(IOptions<MonitorSettings> options, ILogger<ForecasterCache> logger)
{
    public RegionForecaster Build(
        RegionGrid grid, RegionModel model, IReadOnlyCollection<Earthquake> catalog, int threads, CancellationToken cancellation = default)
    {
        var forecaster = new RegionForecaster(grid, model);
        var file = options.Value.CacheFolder is { } folder
            ? new CacheFile(Path.Combine(folder, $"{Uri.EscapeDataString(grid.Region.Name)}.field"), logger)
            : null;
        forecaster.Load(catalog, file, threads, cancellation);
        return forecaster;
    }

    [LoggerMessage(LogLevel.Warning, "The next start will be slower, since the cache was not written: {Reason}")]
    private static partial void LogNotWritten(ILogger logger, Exception error, string reason);

    private sealed class CacheFile(string path, ILogger logger) : IFieldShelf
    {
        public void Read(Action<Stream> read)
        {
            try
            {
                using var file = File.OpenRead(path);
                read(file);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                // The field is summed again, and written in its place.
            }
        }

        public void Write(Action<Stream> write)
        {
            try
            {
                // A file that is cut short fails its checksum, so it need not be written under another name first.
                Directory.CreateDirectory(Path.GetDirectoryName(path)!);
                using var file = File.Create(path);
                write(file);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                LogNotWritten(logger, error, error.Message);
                DeletePartialFile();
            }
        }

        private void DeletePartialFile()
        {
            try
            {
                File.Delete(path);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                // Then it was not created either.
            }
        }
    }
}
