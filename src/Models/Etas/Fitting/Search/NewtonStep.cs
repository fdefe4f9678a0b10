using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;

namespace Aftershock.Models.Etas.Fitting;

/// <summary>Turns a gradient into a Newton step that raises the likelihood and stays within the bounds and the trust region.</summary>
internal sealed class NewtonStep
{
    /// <summary>The longest step along each coordinate. The exponents p, α and γ multiply large numbers, so theirs are short.</summary>
    public static readonly double[] MaxStep = [1.5, 0.6, 1.5, 0.25, 1.5, 0.6, 0.8];

    private readonly double[] _theta;
    private readonly int[] _free;
    private readonly double[] _eigenvalues = [];
    private readonly double[,] _eigenvectors = new double[0, 0];

    public NewtonStep(double[] theta, Derivatives likelihood, IReadOnlyList<int> movable)
    {
        _theta = theta;

        // A coordinate at its bound stays there if the gradient or the full step points outwards.
        _free = [.. movable.Where(a => !PushesOut(a, likelihood.Gradient[a]))];
        while (_free.Length > 0)
        {
            var scaled = DenseMatrix.Create(
                _free.Length, _free.Length, (a, b) => -likelihood.Hessian[_free[a], _free[b]] * MaxStep[_free[a]] * MaxStep[_free[b]]);
            var eigen = scaled.Evd(Symmetricity.Symmetric);

            // Far from the maximum the surface may curve upwards; the curvature's size still tells how far to go.
            _eigenvalues = [.. eigen.EigenValues.Select(value => Math.Max(Math.Abs(value.Real), 1e-9))];
            _eigenvectors = eigen.EigenVectors.ToArray();
            var step = Damped(likelihood.Gradient, 0);
            int[] remaining = [.. _free.Where(a => !PushesOut(a, step[a]))];
            if (remaining.Length == _free.Length)
            {
                break;
            }

            _free = remaining;
        }
    }

    /// <summary>The step's length, where 1 is the longest allowed.</summary>
    public static double Length(double[] step) => step.Select((value, a) => Math.Abs(value) / MaxStep[a]).Max();

    public static double Distance(double[] from, double[] to) => Length([.. to.Zip(from, (a, b) => a - b)]);

    public double[] Solve(double[] gradient)
    {
        var step = Damped(gradient, 0);
        for (var damping = 1e-3; Length(step) > 1; damping *= 2)
        {
            step = Damped(gradient, damping);
        }

        // Stopping the whole step at the first bound keeps its direction.
        var share = 1.0;
        foreach (var a in _free)
        {
            if (PushesOut(a, step[a]))
            {
                step[a] = 0;
                continue;
            }

            var room = ParameterConstraints.DistanceToBound(_theta, a, step[a]);
            if (Math.Abs(step[a]) > Math.Abs(room))
            {
                share = Math.Min(share, room / step[a]);
            }
        }

        return Array.ConvertAll(step, value => share * value);
    }

    private bool PushesOut(int a, double direction) => ParameterConstraints.PushesOut(_theta, a, direction);

    /// <summary>Levenberg and Marquardt's step, (−H + damping)⁻¹ g.</summary>
    private double[] Damped(double[] gradient, double damping)
    {
        var step = new double[TransformedParameters.Count];
        for (var k = 0; k < _free.Length; k++)
        {
            var along = 0.0;
            for (var a = 0; a < _free.Length; a++)
            {
                along += _eigenvectors[a, k] * gradient[_free[a]] * MaxStep[_free[a]];
            }

            for (var a = 0; a < _free.Length; a++)
            {
                step[_free[a]] += along / (_eigenvalues[k] + damping) * _eigenvectors[a, k] * MaxStep[_free[a]];
            }
        }

        return step;
    }
}
