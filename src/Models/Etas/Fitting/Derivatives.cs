namespace Aftershock.Models.Etas.Fitting;

/// <summary>A sum, with its gradient and Hessian in the <see cref="TransformedParameters"/>.</summary>
internal sealed class Derivatives
{
    public double Value { get; set; }

    public double[] Gradient { get; } = new double[TransformedParameters.Count];

    public double[,] Hessian { get; } = new double[TransformedParameters.Count, TransformedParameters.Count];

    public void Add(Derivatives other, double factor)
    {
        Value += factor * other.Value;
        for (var a = 0; a < TransformedParameters.Count; a++)
        {
            Gradient[a] += factor * other.Gradient[a];
            for (var b = 0; b < TransformedParameters.Count; b++)
            {
                Hessian[a, b] += factor * other.Hessian[a, b];
            }
        }
    }

    /// <summary>Adds to a second derivative and to its mirror image.</summary>
    public void AddCurvature(int a, int b, double value)
    {
        Hessian[a, b] += value;
        if (a != b)
        {
            Hessian[b, a] += value;
        }
    }
}
