namespace Aftershock.Models.Etas.Fitting;

/// <summary>
/// One source against a vector of targets, on its way through <see cref="PairKernel"/>. Time and Space start as 1 + t/c and
/// 1 + r²/s and become their logarithms; Rate starts as the logarithm of the source's peak rate and becomes k.
/// </summary>
internal struct Pair<T>
{
    public T Rate;
    public T M;
    public T Z;
    public T Time;
    public T Y;
    public T Space;
}
