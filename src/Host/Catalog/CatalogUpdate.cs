using Aftershock.Host.Common;
using Aftershock.Ingest.Association;
using Aftershock.Models.Catalogs;

namespace Aftershock.Host.Catalog;

/// <summary>The events that one write changed, the same changes as the models take them, and the catalogue's revision after it.</summary>
internal sealed record CatalogUpdate(long Revision, IReadOnlyList<EventChange> Changes, IReadOnlyList<CatalogChange> Modelled)
    : PipelineInput;
