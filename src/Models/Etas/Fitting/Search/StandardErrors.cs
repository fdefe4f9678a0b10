using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;

namespace Aftershock.Models.Etas.Fitting;

/// <summary>Standard errors from the observed information, with the background's shape taken as known.</summary>
internal static class StandardErrors
{
    /// <summary>
    /// Returns an error for μ and for each estimated coordinate, or none at all unless the point is a maximum in every direction.
    /// </summary>
    public static Dictionary<EtasParameter, double> Compute(
        LikelihoodEvaluation evaluation,
        BackgroundRates background,
        ParameterConstraints constraints,
        IReadOnlyList<int> estimated,
        bool withMu)
    {
        var information = Information(evaluation, background, constraints, estimated);
        if (!withMu)
        {
            information.ClearRow(0);
            information.ClearColumn(0);
            information[0, 0] = 1;
        }

        if (!information.Enumerate().All(double.IsFinite) || information.Evd(Symmetricity.Symmetric).EigenValues.Any(e => e.Real < 1e-9))
        {
            return [];
        }

        var covariance = information.Inverse();
        var parameters = TransformedParameters.ToParameters(background.Mu, evaluation.Theta);
        var errors = new Dictionary<EtasParameter, double>();
        if (withMu)
        {
            errors[EtasParameter.Mu] = background.Mu * Math.Sqrt(covariance[0, 0]);
        }

        foreach (var coordinate in estimated)
        {
            // This is the delta method.
            var gradient = TransformedParameters.Gradient(TransformedParameters.Parameters[coordinate], parameters);
            var along = new DenseVector([0, .. estimated.Select(a => gradient[a])]);
            errors[TransformedParameters.Parameters[coordinate]] = Math.Sqrt(along.DotProduct(covariance * along));
        }

        return errors;
    }

    /// <summary>Returns minus the Hessian in ln μ and the estimated coordinates.</summary>
    private static DenseMatrix Information(
        LikelihoodEvaluation evaluation, BackgroundRates background, ParameterConstraints constraints, IReadOnlyList<int> estimated)
    {
        var muMu = background.Expected;
        var muTheta = new double[TransformedParameters.Count];
        for (var j = 0; j < background.Rates.Length; j++)
        {
            var intensity = background.Rates[j] + evaluation.Moments.Rates[j];
            var probability = background.Rates[j] / intensity;
            muMu -= probability * (1 - probability);
            for (var a = 0; a < TransformedParameters.Count; a++)
            {
                muTheta[a] += probability * evaluation.Moments.Gradients[(j * TransformedParameters.Count) + a] / intensity;
            }
        }

        var hessian = constraints.Reduce(evaluation.LogLikelihood(background), evaluation.Theta).Hessian;
        constraints.Reduce(muTheta, evaluation.Theta);
        return DenseMatrix.Create(estimated.Count + 1, estimated.Count + 1, (a, b) => (a, b) switch
        {
            (0, 0) => muMu,
            (0, _) or (_, 0) => muTheta[estimated[a + b - 1]],
            _ => -hessian[estimated[a - 1], estimated[b - 1]],
        });
    }
}
