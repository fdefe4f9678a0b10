using static Aftershock.Models.Numerics.Arrays;

namespace Aftershock.Models.Numerics;

/// <summary>
/// Anderson acceleration of a fixed-point iteration (Walker and Ni 2011): the next guess is the mixture of recent images whose
/// residuals cancel best. Past differences are kept orthonormal, which makes that least-squares problem a projection.
/// </summary>
internal sealed class AndersonMixer(int length)
{
    private const int Memory = 12;

    private readonly List<(double[] Residual, double[] Image)> _directions = [];
    private readonly double[] _residual = new double[length];
    private double[]? _lastResidual;
    private double[] _lastImage = [];

    /// <summary>Replaces <paramref name="guess"/> by the next one, given its <paramref name="image"/> under the iteration.</summary>
    public void Advance(double[] guess, double[] image)
    {
        image.CopyTo(_residual, 0);
        AddScaled(_residual, -1, guess);
        if (_lastResidual is not null)
        {
            AddScaled(_lastResidual, -1, _residual);
            AddScaled(_lastImage, -1, image);
            AddDirection(_lastResidual, _lastImage);
        }

        _lastResidual = [.. _residual];
        _lastImage = [.. image];
        image.CopyTo(guess, 0);
        foreach (var (residual, direction) in _directions)
        {
            AddScaled(guess, -Dot(residual, _residual), direction);
        }
    }

    private void AddDirection(double[] residualChange, double[] imageChange)
    {
        if (_directions.Count == Memory)
        {
            _directions.Clear();
        }

        var original = Math.Sqrt(Dot(residualChange, residualChange));
        foreach (var (residual, image) in _directions)
        {
            var overlap = Dot(residual, residualChange);
            AddScaled(residualChange, -overlap, residual);
            AddScaled(imageChange, -overlap, image);
        }

        // A change that the others nearly explain would be scaled up from rounding noise.
        var norm = Math.Sqrt(Dot(residualChange, residualChange));
        if (norm > 1e-6 * original)
        {
            AddScaled(residualChange, (1 / norm) - 1, residualChange);
            AddScaled(imageChange, (1 / norm) - 1, imageChange);
            _directions.Add((residualChange, imageChange));
        }
    }
}
