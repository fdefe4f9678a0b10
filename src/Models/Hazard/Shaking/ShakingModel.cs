using System.Runtime.CompilerServices;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;
using Aftershock.Models.Numerics;

namespace Aftershock.Models.Hazard;

/// <summary>The chance of an intensity or more at a place within a period, now and at the long-term rate of earthquakes.</summary>
public sealed record ShakingChance(int Mmi, double HorizonDays, double Probability, double UsualProbability);

/// <summary>Turns earthquake forecasts into chances of shaking: the hazard sum, with the forecast in place of the long-term rate.</summary>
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
        return new ShakingField([.. parts], [.. (regions is [var first, ..] ? first : []).Select(x => x.Horizon.TotalDays)], kernel);
    }

    /// <summary>Works out ahead what a new model needs, so that its first alert need not wait for that.</summary>
    public void Anticipate(RegionModel model) => kernel.For(model);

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
                    weights[i] += other == grid ? taken : 0;
                    left = left - taken;
                    first = first ?? other;
                }
            }

            weights[i] += first == grid ? left : 0;
        }

        return weights;
    }
}
