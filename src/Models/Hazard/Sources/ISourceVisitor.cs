namespace Aftershock.Models.Hazard;

/// <summary>Visits each source cell near a site, with the site's offset along and across that cell's strike.</summary>
internal interface ISourceVisitor
{
    void Visit(int cell, int classIndex, float alongKm, float acrossKm);
}
