using Aftershock.Models.Geography;

namespace Aftershock.Models.Simulation;

/// <summary>The simulated distribution of each cell's count. Most counts are zero, so only the others are kept.</summary>
public sealed class CellRanges
{
    private readonly ILookup<int, int> _ascendingCounts;
    private readonly int _simulations;

    public CellRanges(Continuations continuations, CellGrid cells, ForecastArea area)
    {
        var runs = continuations.Run(events => events.Where(x => area.Contains(x.Place))
            .Select(x => cells.IndexOf(x.Place)).OfType<int>().CountBy(cell => cell).ToArray()).Results;
        _ascendingCounts = runs.SelectMany(run => run).OrderBy(x => x.Value).ToLookup(x => x.Key, x => x.Value);
        _simulations = runs.Count;
    }

    /// <summary>Returns the smallest N with P(count ≤ N) ≥ share.</summary>
    public int Quantile(int cell, double share)
    {
        var counts = _ascendingCounts[cell];
        var rank = (int)Math.Ceiling((share * _simulations) - 1e-9) - (_simulations - counts.Count());
        return rank > 0 ? counts.ElementAt(rank - 1) : 0;
    }
}
