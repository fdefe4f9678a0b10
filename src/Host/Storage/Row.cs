namespace Aftershock.Host.Storage;

/// <summary>The current row of a query. Columns are numbered from zero, in the order in which the query names them.</summary>
internal abstract class Row
{
    public abstract bool IsNull(int column);

    public abstract long GetInt64(int column);

    public abstract double GetDouble(int column);

    public abstract string GetString(int column);

    public int GetInt32(int column) => (int)GetInt64(column);

    public bool GetBoolean(int column) => GetInt64(column) != 0;

    public DateTimeOffset GetTime(int column) => DateTimeOffset.FromUnixTimeMilliseconds(GetInt64(column));

    public long? GetInt64OrNull(int column) => IsNull(column) ? null : GetInt64(column);

    public double? GetDoubleOrNull(int column) => IsNull(column) ? null : GetDouble(column);

    public string? GetStringOrNull(int column) => IsNull(column) ? null : GetString(column);

    public DateTimeOffset? GetTimeOrNull(int column) => IsNull(column) ? null : GetTime(column);
}
