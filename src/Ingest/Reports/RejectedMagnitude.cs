using Aftershock.Models;

namespace Aftershock.Ingest.Reports;

/// <summary>Carries the magnitude of an unusable report on the error that rejects it, so that a large earthquake stands out.</summary>
internal static class RejectedMagnitude
{
    private const string Key = "magnitude";

    public static InvalidInputException WithMagnitude(this InvalidInputException error, double? magnitude)
    {
        error.Data[Key] = magnitude;
        return error;
    }

    /// <summary>Notes the magnitude, unless that cannot be read either.</summary>
    public static void NoteMagnitude(this InvalidInputException error, Func<double?> read)
    {
        try
        {
            error.WithMagnitude(read());
        }
        catch (InvalidInputException)
        {
            // The first error is the one to report.
        }
    }

    public static double? Find(Exception? error) => error?.Data[Key] as double?;
}
