namespace Aftershock.Models.Etas;

/// <summary>Reads and builds <see cref="EtasParameters"/> by the name of each parameter.</summary>
public static class EtasParameterAccess
{
    /// <summary>Returns the symbol used in every input and output.</summary>
    public static string Symbol(this EtasParameter parameter) =>
        parameter is EtasParameter.A or EtasParameter.D2 ? parameter.ToString() : parameter.ToString().ToLowerInvariant();

    public static Dictionary<string, double> BySymbol(this EtasParameters values) =>
        Enum.GetValues<EtasParameter>().ToDictionary(Symbol, parameter => values.Get(parameter));

    public static Dictionary<string, double> BySymbol(this IReadOnlyDictionary<EtasParameter, double> values) =>
        Enum.GetValues<EtasParameter>().Where(values.ContainsKey).ToDictionary(Symbol, parameter => values[parameter]);

    public static double Get(this EtasParameters values, EtasParameter parameter) => parameter switch
    {
        EtasParameter.Mu => values.Mu,
        EtasParameter.A => values.A,
        EtasParameter.C => values.CDays,
        EtasParameter.Alpha => values.Alpha,
        EtasParameter.P => values.P,
        EtasParameter.D2 => values.D2Km2,
        EtasParameter.Q => values.Q,
        EtasParameter.Gamma => values.Gamma,
        _ => throw new ArgumentOutOfRangeException(nameof(parameter)),
    };

    public static EtasParameters Build(Func<EtasParameter, double> value) => new(
        value(EtasParameter.Mu),
        value(EtasParameter.A),
        value(EtasParameter.C),
        value(EtasParameter.Alpha),
        value(EtasParameter.P),
        value(EtasParameter.D2),
        value(EtasParameter.Q),
        value(EtasParameter.Gamma));
}
