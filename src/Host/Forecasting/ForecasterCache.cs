using Aftershock.Models.Catalogs;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;

namespace Aftershock.Host.Forecasting;

/// <summary>Keeps each region's summed field in a folder, if there is one, for a quick restart. Losing it costs only time.</summary>
internal sealed partial class ForecasterCache(string? folder, ILogger logger)
{
    public RegionForecaster Build(
        RegionGrid grid, RegionModel model, IReadOnlyCollection<Earthquake> catalog, int threads, CancellationToken cancellation = default)
    {
        var forecaster = new RegionForecaster(grid, model);
        var shelf = folder is null ? null : new Shelf(Path.Combine(folder, $"{Uri.EscapeDataString(grid.Region.Name)}.field"), logger);
        forecaster.Load(catalog, shelf, threads, cancellation);
        return forecaster;
    }

    [LoggerMessage(LogLevel.Warning, "The next start will be slower, since the cache was not written: {Reason}")]
    private static partial void LogUnwritten(ILogger logger, string reason);

    private sealed class Shelf(string path, ILogger logger) : IFieldShelf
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
                // The field is summed afresh, and written in its place.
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
                LogUnwritten(logger, error.Message);
                GiveBackSpace();
            }
        }

        private void GiveBackSpace()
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
