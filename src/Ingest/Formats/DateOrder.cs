namespace Aftershock.Ingest.Formats;

/// <summary>The order in a date such as 03/04/2020.</summary>
public enum DateOrder
{
    /// <summary>Worked out from the file, which is refused if it does not show.</summary>
    Unknown,
    DayFirst,
    MonthFirst,
}
