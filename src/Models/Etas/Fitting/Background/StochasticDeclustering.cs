using System.Runtime.CompilerServices;
using Aftershock.Models.Numerics;

namespace Aftershock.Models.Etas.Fitting;

/// <summary>
/// Stochastic declustering: each target's probability φ = μ u/λ of being a background event, and the background that follows from those
/// probabilities.
/// </summary>
/// <remarks>
/// Zhuang, Ogata and Vere-Jones (2002), doi:10.1198/016214502760046925. Here μ is updated with u so that the background expects Σ φ events,
/// which is where the likelihood's derivative in μ is zero. The papers hold μ while u converges. That has the same fixed point, but
/// oscillates about it.
/// </remarks>
internal sealed class StochasticDeclustering(IBackgroundShape shape, double[] probabilities, double? fixedMu = null)
{
    private const int MaxSweeps = 200;
    private const int MaxMixedSweeps = 60;
    private const double MinProbability = 1e-12;

    public double[] Probabilities { get; } = probabilities;

    public BackgroundRates Background { get; private set; } = new(0, [], 0);

    /// <summary>The intensity at each target that the present probabilities imply, λ = μ u/φ.</summary>
    public double[] Intensities()
    {
        var rates = new double[Probabilities.Length];
        var background = Background.Rates.Length > 0 ? Background : Scale(rates, shape.Evaluate(Probabilities, rates));
        return [.. background.Rates.Zip(Probabilities, (rate, probability) => rate / probability)];
    }

    /// <summary>Iterates towards the fixed point, until no probability moves by more than the tolerance.</summary>
    /// <param name="triggered">The triggered rate at each target, which may respond to the background.</param>
    /// <param name="tolerance">Gives the tolerance. It is called after each sweep.</param>
    /// <returns>Whether the iteration converged.</returns>
    public bool Converge(Func<BackgroundRates, double[]> triggered, Func<double> tolerance)
    {
        var mixer = new AndersonMixer(Probabilities.Length);
        var image = new double[Probabilities.Length];
        var rates = new double[Probabilities.Length];
        for (var sweep = 0; sweep < MaxSweeps; sweep++)
        {
            Background = Scale(rates, shape.Evaluate(Probabilities, rates));
            if (UpdateProbabilities(triggered(Background), image) <= tolerance())
            {
                image.CopyTo(Probabilities, 0);
                return true;
            }

            // Anderson mixing seeks the smallest change, and can stall where a few events almost balance. Plain sweeps get past that.
            if (sweep < MaxMixedSweeps)
            {
                mixer.Advance(Probabilities, image);
                LimitExtrapolation(image);
            }
            else
            {
                image.CopyTo(Probabilities, 0);
            }
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private BackgroundRates Scale(double[] rates, double integral)
    {
        var count = 0.0;
        foreach (var probability in Probabilities)
        {
            count += probability;
        }

        var mu = fixedMu ?? (count / integral);
        for (var j = 0; j < rates.Length; j++)
        {
            rates[j] *= mu;
        }

        return new BackgroundRates(mu, rates, mu * integral);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double UpdateProbabilities(double[] triggered, double[] image)
    {
        var rates = Background.Rates;
        var largestChange = 0.0;
        for (var j = 0; j < image.Length; j++)
        {
            image[j] = Math.Max(MinProbability, rates[j] / (rates[j] + triggered[j]));
            largestChange = Math.Max(largestChange, Math.Abs(image[j] - Probabilities[j]));
        }

        return largestChange;
    }

    /// <summary>An extrapolation must not empty a patch of background, since an empty patch stays empty.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LimitExtrapolation(double[] image)
    {
        for (var j = 0; j < image.Length; j++)
        {
            Probabilities[j] = Math.Clamp(Probabilities[j], image[j] / 2, Math.Min(1, image[j] * 2));
        }
    }
}
