using Aftershock.Models.Etas.Fitting;
using Aftershock.Models.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Aftershock.Models.Operational.Fitting;

/// <summary>
/// The likelihood times normal priors. The parameters are the regression terms, then the logarithm of each background map's
/// share of the mean rate, then the logarithm of the background in each earlier era relative to the last.
/// </summary>
/// <remarks>It computes equations 12 and 15 of docs/methods/operational.md.</remarks>
internal sealed class Posterior
{
    private const int Eras = 4;

    private static readonly (double Mean, double Deviation) UniformMapPrior = (-5, 1);
    private static readonly (double Mean, double Deviation) KernelMapPrior = (-2, 1);
    private static readonly (double Mean, double Deviation) EraPrior = (0, 0.3);

    private readonly TriggerLikelihood _triggers;
    private readonly double[][] _maps;
    private readonly int[] _eraOfTarget;
    private readonly double[] _daysOfTarget;
    private readonly Matrix<double> _priorPrecision;
    private readonly double _observedDays;
    private readonly double _meanPerDay;
    private readonly int _terms = RegressionTerm.All.Count;

    /// <summary><paramref name="maps"/> holds, for each background map, its density at each target. The first map is uniform.</summary>
    public Posterior(EtasData data, TriggerLikelihood triggers, NormalPrior prior, double[][] maps)
    {
        _triggers = triggers;
        _maps = maps;
        _meanPerDay = data.Targets.Count / data.ObservedDays;
        _observedDays = data.ObservedDays;
        _daysOfTarget = [.. data.Targets.Select(quake => DaysBefore(quake.Time))];
        _eraOfTarget = Array.ConvertAll(_daysOfTarget, days => Math.Min(Eras - 1, (int)(Eras * days / data.ObservedDays)));
        (double Mean, double Deviation)[] background =
            [.. maps.Select((_, b) => b == 0 ? UniformMapPrior : KernelMapPrior), .. Enumerable.Repeat(EraPrior, Eras - 1)];
        PriorMean = CreateVector.DenseOfEnumerable(prior.Mean.Concat(background.Select(x => x.Mean)));
        _priorPrecision = prior.Covariance.Inverse()
            .DiagonalStack(CreateMatrix.DenseOfDiagonalArray([.. background.Select(x => 1 / (x.Deviation * x.Deviation))]));

        double DaysBefore(DateTimeOffset time) => data.Periods.Sum(period => Math.Clamp((time - period.From).TotalDays, 0, period.Days));
    }

    public Vector<double> PriorMean { get; }

    /// <summary>Returns the background events a day from each map, in the last era.</summary>
    public double[] MapRates(double[] theta) => [.. _maps.Select((_, b) => _meanPerDay * Math.Exp(theta[_terms + b]))];

    /// <summary>Follows the level of the background through the last era.</summary>
    public BackgroundLevel LevelAtEnd(PosteriorPoint point)
    {
        var level = new BackgroundLevel(MapRates(point.Theta).Sum());
        var days = _observedDays * (Eras - 1) / Eras;
        foreach (var (j, probability) in point.BackgroundProbabilities.Index().Where(x => _eraOfTarget[x.Index] == Eras - 1))
        {
            level = level.After(_daysOfTarget[j] - days).With(probability, 1 - probability);
            days = _daysOfTarget[j];
        }

        return level.After(_observedDays - days);
    }

    public PosteriorPoint Evaluate(double[] theta)
    {
        var (rates, integral) = _triggers.Evaluate(theta[.._terms]);
        var mapRates = MapRates(theta);
        var firstEra = _terms + _maps.Length;
        double[] eras = [.. theta[firstEra..].Select(Math.Exp), 1];
        var gradient = new double[theta.Length];
        var score = new double[theta.Length];
        var probabilities = new double[rates.Length];
        var information = new double[theta.Length * theta.Length];
        var daysPerEra = rates.Length / _meanPerDay / Eras;
        var value = -integral[0] - (mapRates.Sum() * eras.Sum() * daysPerEra);
        double[] integralGradient =
        [
            .. integral[1..],
            .. mapRates.Select(x => x * eras.Sum() * daysPerEra),
            .. eras[..^1].Select(x => x * mapRates.Sum() * daysPerEra),
        ];
        Arrays.AddScaled(gradient, -1, integralGradient);
        for (var j = 0; j < rates.Length; j++)
        {
            Array.Clear(score);
            rates[j].AsSpan(1).CopyTo(score);
            var era = _eraOfTarget[j];
            var background = 0.0;
            for (var b = 0; b < _maps.Length; b++)
            {
                score[_terms + b] = mapRates[b] * eras[era] * _maps[b][j];
                background += score[_terms + b];
            }

            if (era < Eras - 1)
            {
                score[firstEra + era] = background;
            }

            var intensity = background + rates[j][0];
            value += Math.Log(intensity);
            probabilities[j] = background / intensity;
            Arrays.AddScaled(gradient, 1 / intensity, score);
            for (var a = 0; a < score.Length; a++)
            {
                Arrays.AddScaled(information.AsSpan(a * score.Length, score.Length), score[a] / intensity / intensity, score);
            }
        }

        var departure = CreateVector.Dense(theta) - PriorMean;
        var pull = _priorPrecision * departure;
        var matrix = CreateMatrix.Dense(theta.Length, theta.Length, information) + _priorPrecision;
        return new PosteriorPoint(theta, value - (departure * pull / 2), value, CreateVector.Dense(gradient) - pull, matrix, probabilities);
    }

    /// <summary>
    /// Finds the mode by the scoring method of Berndt, Hall, Hall and Hausman (1974), halving each step until the posterior rises.
    /// </summary>
    /// <remarks>
    /// It stops when the squared step, in standard errors, is under <paramref name="tolerance"/>. MathNet's optimisers have no such rule,
    /// and take at least twice as many evaluations.
    /// </remarks>
    public (PosteriorPoint Point, bool Converged) Maximize(double[] start, double tolerance)
    {
        var point = Evaluate(start);
        for (var iteration = 0; iteration < 100 && double.IsFinite(point.Value); iteration++)
        {
            var step = point.Information.Solve(point.Gradient);
            if (step * point.Gradient < tolerance)
            {
                return (point, true);
            }

            var from = point;
            var length = Math.Min(1, 1 / step.AbsoluteMaximum());
            do
            {
                point = Evaluate([.. from.Theta.Zip(step, (x, change) => x + (length * change))]);
                length /= 2;
            }
            while (!(point.Value > from.Value) && length > 1e-3);

            // A search this slow ends within a small part of a standard error, unless something is wrong.
            if (!(point.Value > from.Value + (tolerance / 20)))
            {
                return (point.Value > from.Value ? point : from, step * from.Gradient < PriorMean.Count);
            }
        }

        return (point, false);
    }
}
