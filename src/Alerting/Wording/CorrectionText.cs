using Aftershock.Alerting.Messages;

namespace Aftershock.Alerting.Wording;

/// <summary>
/// The sentences that say what has changed, that data are missing, or what an operator has ruled. No message may lack them, whatever its
/// template.
/// </summary>
internal static class CorrectionText
{
    /// <summary>Null if nothing that a reader would notice has changed.</summary>
    public static string? DescribeChanges(IReadOnlyList<EarthquakeChange>? changes, Phrases phrases)
    {
        var sentences = (changes ?? []).Select(change => Describe(change, phrases)).OfType<string>().ToList();
        return sentences.Count > 0 ? string.Join(' ', sentences) : null;
    }

    public static string DescribeMissingData(DateTimeOffset since, Phrases phrases) => phrases.Translate(
        $"Sistem pemantau tidak menerima data gempa yang lengkap sejak {phrases.Time(since)}. Gempa baru mungkin terlewat. "
            + "Tingkat ini dipertahankan sampai data kembali.",
        $"The monitor has had no complete earthquake data since {phrases.Time(since)}. It may have missed new earthquakes. "
            + "This level is kept until the data return.");

    public static string DescribeRuling(AlertRuling ruling, Phrases phrases) => ruling.HeldUntil is { } until
        ? phrases.Translate(
            $"Prakiraan kini lebih rendah, tetapi operator mempertahankan tingkat ini sampai {phrases.Time(until)}. "
                + $"Alasan: {ruling.Comment}",
            $"The forecast is now lower, but an operator keeps this level until {phrases.Time(until)}. Reason: {ruling.Comment}")
        : phrases.Translate(
            $"Operator membatalkan pemberitahuan ini. Ini tidak berarti bahayanya sudah berlalu. Alasan: {ruling.Comment}",
            $"An operator has cancelled this alert. That does not mean that the danger has passed. Reason: {ruling.Comment}");

    private static string? Describe(EarthquakeChange change, Phrases phrases)
    {
        var quake = $"{phrases.Magnitude(change.Magnitude)} ({phrases.Time(change.Time)})";
        if (change.StillStanding is { } standing)
        {
            var other = $"{phrases.Magnitude(standing.Magnitude)} ({phrases.Time(standing.Time)})";
            return phrases.Translate(
                $"Satu laporan gempa {quake} ditarik, tetapi gempa {other} pada waktu dan tempat yang hampir sama tetap berlaku.",
                $"One report of the {quake} was withdrawn, but the {other} at nearly the same time and place still stands.");
        }

        if (change.Withdrawn)
        {
            return phrases.Translate($"Laporan gempa {quake} ditarik.", $"The report of the {quake} was withdrawn.");
        }

        if (change.Restored)
        {
            return phrases.Translate(
                $"Laporan gempa {quake} sempat ditarik, tetapi gempa ini benar terjadi.",
                $"The report of the {quake} was taken back, but this earthquake did happen.");
        }

        var facts = new List<string>();
        if (change.NewMagnitude is { } magnitude)
        {
            facts.Add(phrases.Translate("kekuatannya kini ", "its magnitude is now ") + phrases.Magnitude(magnitude));
        }

        if (change.NewTime is { } time)
        {
            facts.Add(phrases.Translate("waktunya kini ", "its time is now ") + phrases.Time(time));
        }

        if (change.NewDepthKm is { } depthKm)
        {
            facts.Add(phrases.Translate("kedalamannya kini ", "its depth is now ") + phrases.Distance(depthKm));
        }

        if (change.MovedKm is { } movedKm)
        {
            facts.Add(phrases.Translate("pusatnya bergeser ", "its epicentre has moved by ") + phrases.Distance(movedKm));
        }

        if (facts.Count == 0)
        {
            return null;
        }

        var sentence = phrases.Translate($"Data gempa {quake} diralat: ", $"The {quake} was revised: ") + string.Join(", ", facts) + ".";
        return change is { TooDeepForModel: true, NewDepthKm: not null }
            ? sentence + phrases.Translate(
                " Gempa ini benar terjadi, tetapi terlalu dalam untuk model prakiraan. Gempa susulan tetap mungkin terjadi.",
                " The earthquake did happen, but it is too deep for the forecast model. Aftershocks can still happen.")
            : sentence;
    }
}
