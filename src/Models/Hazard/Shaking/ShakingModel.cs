using System.Runtime.CompilerServices;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;
using Aftershock.Models.Numerics;

namespace Aftershock.Models.Hazard;

/// <summary>
/// Turns earthquake forecasts into probabilities of shaking: the hazard integral, with the forecast in place of the long-term rate.
/// </summary>
public sealed class ShakingModel(ShakingKernel kernel, Tectonics tectonics)
{
    private readonly ConditionalWeakTable<RegionGrid, Tuple<SourceGrid, float[]>> _grids = [];

    public ShakingKernel Kernel => kernel;

    public Tectonics Tectonics => tectonics;

    /// <summary>Takes every region's forecast for up to three horizons; each inner list is one region's.</summary>
    public ShakingField Prepare(IReadOnlyList<IReadOnlyList<RegionForecast>> regions)
    {
        RegionGrid[] grids = [.. regions.Select(forecasts => forecasts[0].Grid)];
        var parts = regions.Select(forecasts =>
        {
            var (sources, weights) = _grids.GetValue(
                forecasts[0].Grid, grid => new(new SourceGrid(grid.Cells, tectonics, DeterministicParallel.Single), Weights(grid, grids)));
            var reach = sources.Cells.Bounds.Expand(kernel.Method.RadiusKm);
            return new ShakingField.Part(sources, reach, weights, forecasts);
        });
        double[] horizonDays = regions.Count > 0 ? [.. regions[0].Select(forecast => forecast.Horizon.TotalDays)] : [];
        return new ShakingField([.. parts], horizonDays, kernel);
    }

    /// <summary>Computes ahead what a new model needs, so that its first alert need not wait for that.</summary>
    public void Anticipate(RegionModel model) => kernel.TableFor(model);

    /// <summary>Grids overlap. A cell counts in the region that holds it, and outside all regions, in the first grid that has it.</summary>
    private static float[] Weights(RegionGrid grid, RegionGrid[] all)
    {
        var weights = new float[grid.Cells.Count];
        for (var i = 0; i < weights.Length; i++)
        {
            var centre = grid.Cells.Centre(i);
            var left = 1f;
            var first = default(RegionGrid);
            foreach (var other in all)
            {
                if (other.Cells.IndexOf(centre) is { } same)
                {
                    var taken = Math.Min(left, other.Shares[same]);
                    if (other == grid)
                    {
                        weights[i] += taken;
                    }

                    left -= taken;
                    first ??= other;
                }
            }

            if (first == grid)
            {
                weights[i] += left;
            }
        }

        return weights;
    }
}
