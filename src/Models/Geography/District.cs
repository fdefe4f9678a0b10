namespace Aftershock.Models.Geography;

/// <summary>An administrative area, such as a regency. Its province's code is the start of its own.</summary>
public sealed record District(string Code, string Name, Territory Territory)
{
    /// <summary>Whether a code names it or its province. "52.03" and "5203" are the same.</summary>
    public bool FallsUnder(string code)
    {
        if (Code == code || Code.StartsWith($"{code}.", StringComparison.Ordinal))
        {
            return true;
        }

        var digits = Code.Replace(".", "", StringComparison.Ordinal);
        return digits == code.Replace(".", "", StringComparison.Ordinal)
            || (code.Length == 2 && digits.StartsWith(code, StringComparison.Ordinal));
    }
}
