using Aftershock.Models.Catalogs;

namespace Aftershock.Models.Evaluation;

/// <summary>Makes the questions of a benchmark, for the mainshocks of one catalogue.</summary>
internal static class SequenceQuestions
{
    private const double SameEventSeconds = 30;
    private const double SameEventKm = 150;

    private static readonly double[] LagsDays = [20.0 / 1440, 1, 7];

    /// <summary>Asks about the USGS's circle round a mainshock, after 20 minutes, a day and a week.</summary>
    public static IEnumerable<SequenceQuestion> For(Earthquake mainshock, double windowDays) => LagsDays.Select(lagDays =>
        new SequenceQuestion(mainshock, lagDays, windowDays, mainshock.Epicentre, Mainshocks.ZoneRadiusKm(mainshock.Magnitude)));

    /// <summary>Puts the catalogue's own earthquake in place of each listed mainshock.</summary>
    /// <exception cref="InvalidInputException">The catalogue lacks one.</exception>
    public static IEnumerable<SequenceQuestion> Match(IEnumerable<SequenceQuestion> listed, IReadOnlyList<Earthquake> catalog) => listed
        .GroupBy(question => question.Mainshock)
        .Select(questions => (Questions: questions, Mainshock: Find(questions.Key, catalog)))
        .SelectMany(x => x.Questions.Select(question => question with { Mainshock = x.Mainshock }));

    private static Earthquake Find(Earthquake listed, IReadOnlyList<Earthquake> catalog) => catalog
        .Where(quake => Math.Abs((quake.Time - listed.Time).TotalSeconds) <= SameEventSeconds)
        .Where(quake => quake.Epicentre.DistanceKm(listed.Epicentre) <= SameEventKm)
        .MinBy(quake => (quake.Time - listed.Time).Duration())
        ?? throw new InvalidInputException($"the catalogue lacks the mainshock of {listed.Time.ToIso()}");
}
