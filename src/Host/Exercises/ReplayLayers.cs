using Aftershock.Host.Settings;
using Aftershock.Ingest.Layers;
using Aftershock.Models;

namespace Aftershock.Host.Exercises;

internal static class ReplayLayers
{
    /// <summary>The regencies from the settings, or else from the data folder, or null.</summary>
    /// <exception cref="InvalidInputException">An office has a code that is not among them, so it would get every message.</exception>
    public static Layer? ReadRegencies(MonitorSettings settings, string dataFolder)
    {
        var path = PublicLayer.Regencies.PathIn(dataFolder);
        var layer = settings.Layers.Own.GetValueOrDefault(PublicLayer.Regencies.Name) ?? (File.Exists(path) ? LayerFile.Read(path) : null);
        var districts = layer?.Districts ?? [];
        var codes = settings.Alerting.Offices.SelectMany(x => x.Office.Codes);
        if (codes.FirstOrDefault(code => !districts.Any(district => district.FallsUnder(code))) is { } unknown)
        {
            throw new InvalidInputException(
                $"an office has the code {unknown}, which is in no regencies layer; give --regencies, or run 'aftershock layers fetch'");
        }

        return layer;
    }
}
