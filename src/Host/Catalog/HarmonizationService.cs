using System.Data.Common;
using Aftershock.Host.Common;

namespace Aftershock.Host.Catalog;

/// <summary>Keeps the offsets between the agencies' magnitudes up to date as reports arrive.</summary>
internal sealed class HarmonizationService(CatalogWriter catalog, TimeProvider clock) : PeriodicService(TimeSpan.FromSeconds(10), clock)
{
    protected override Task RunOnceAsync(CancellationToken cancellation)
    {
        try
        {
            catalog.Harmonize(cancellation);
        }
        catch (DbException)
        {
            // The last offsets stay in use until the store works again.
        }

        return Task.CompletedTask;
    }
}
