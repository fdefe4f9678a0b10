namespace Aftershock.Models.Hazard;

/// <summary>The ground-motion models for crustal sources and for those of a subduction zone, each with its weight.</summary>
public sealed record LogicTree(
    IReadOnlyList<(IGroundMotionModel Model, double Weight)> Crustal, IReadOnlyList<(IGroundMotionModel Model, double Weight)> Subduction)
{
    private static readonly IGroundMotionModel Fukushima = new FukushimaTanaka1990();
    private static readonly IGroundMotionModel Zhao = new Zhao2006();
    private static readonly IGroundMotionModel Atkinson = new AtkinsonBoore2003();
    private static readonly IGroundMotionModel BcHydro = new BcHydro2016();

    public static IReadOnlyList<IGroundMotionModel> Models { get; } = [Fukushima, new Youngs1997(), Zhao, Atkinson, BcHydro];

    /// <summary>The later models, which rest on more records of great earthquakes, count for more.</summary>
    public static LogicTree Default { get; } = new([(Zhao, 0.7), (Fukushima, 0.3)], [(BcHydro, 0.4), (Zhao, 0.4), (Atkinson, 0.2)]);

    /// <summary>The two models that Triyoso et al. (2020) describe, although they cite other years.</summary>
    public static LogicTree Paper { get; } = ForAll([(Zhao, 1), (Atkinson, 1)]);

    /// <summary>Uses the same models for every source. The weights need not add up to one.</summary>
    public static LogicTree ForAll(IReadOnlyList<(IGroundMotionModel Model, double Weight)> branches)
    {
        (IGroundMotionModel, double)[] scaled = [.. branches.Select(x => (x.Model, x.Weight / branches.Sum(other => other.Weight)))];
        return new LogicTree(scaled, scaled);
    }

    /// <exception cref="InvalidInputException">No model has that name.</exception>
    public static IGroundMotionModel Named(string name) => Models.FirstOrDefault(model => model.Name == name)
        ?? throw new InvalidInputException($"'{name}' is not one of {string.Join(", ", Models.Select(model => model.Name))}");

    internal IReadOnlyList<(IGroundMotionModel Model, double Weight)> BranchesFor(SourceType type) =>
        type == SourceType.Crustal ? Crustal : Subduction;
}
