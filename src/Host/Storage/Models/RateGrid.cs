namespace Aftershock.Host.Storage;

/// <summary>The rate in each cell, row by row from the south-west. It is null outside the region.</summary>
internal sealed record RateGrid(double West, double South, double CellDegrees, int Columns, int Rows, double?[] RatePerDayPerKm2);
