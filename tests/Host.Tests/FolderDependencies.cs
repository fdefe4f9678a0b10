using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Aftershock.Host.Tests;

/// <summary>One source file's use of a type that another file of the same project declares. Paths start in the project.</summary>
internal sealed record FileDependency(string From, string To);

/// <summary>
/// Finds which file of a project uses which. It reads the source, not the assembly, because a released public type keeps its namespace
/// when it moves to another folder.
/// </summary>
internal static class FolderDependencies
{
    private const string ImplicitUsings = """
        global using System; global using System.Collections.Generic; global using System.IO; global using System.Linq;
        global using System.Net.Http; global using System.Threading; global using System.Threading.Tasks;
        global using Microsoft.AspNetCore.Builder; global using Microsoft.AspNetCore.Http; global using Microsoft.AspNetCore.Routing;
        global using Microsoft.Extensions.DependencyInjection; global using Microsoft.Extensions.Hosting;
        global using Microsoft.Extensions.Logging;
        """;

    public static HashSet<FileDependency> Find(string project, string assemblyName)
    {
        var root = Path.Combine(Needs.Repository, "src", project);
        var trees = Directory.EnumerateFiles(root, "*.cs", SearchOption.AllDirectories)
            .Select(file => Path.GetRelativePath(root, file).Replace('\\', '/'))
            .Where(path => path.Split('/')[0] is not ("bin" or "obj" or "Dashboard"))
            .Select(path => CSharpSyntaxTree.ParseText(File.ReadAllText(Path.Combine(root, path)), path: path))
            .ToList();
        var references = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")).Split(Path.PathSeparator)
            .Where(file => Path.GetFileNameWithoutExtension(file) != assemblyName)
            .Select(file => MetadataReference.CreateFromFile(file));
        var compilation = CSharpCompilation.Create(assemblyName, [.. trees, CSharpSyntaxTree.ParseText(ImplicitUsings)], references);

        // Binding is slow, and a file can reach another's code only through the name of a type or of an extension method.
        var declaredNames = trees.SelectMany(tree => tree.GetRoot().DescendantNodes()).Select(DeclaredName).OfType<string>().ToHashSet();
        return [.. trees.SelectMany(tree => FindIn(compilation.GetSemanticModel(tree), declaredNames))];
    }

    private static string DeclaredName(SyntaxNode node) => node switch
    {
        BaseTypeDeclarationSyntax type => type.Identifier.Text,
        DelegateDeclarationSyntax type => type.Identifier.Text,
        MethodDeclarationSyntax { ParameterList.Parameters: [var first, ..] } method when first.Modifiers.Any(SyntaxKind.ThisKeyword) =>
            method.Identifier.Text,
        _ => null,
    };

    private static IEnumerable<FileDependency> FindIn(SemanticModel model, HashSet<string> declaredNames) => model.SyntaxTree.GetRoot()
        .DescendantNodes(node => node is not UsingDirectiveSyntax { StaticKeyword.Text: "" })
        .OfType<SimpleNameSyntax>()
        .Where(name => declaredNames.Contains(name.Identifier.Text))
        .Select(name => model.GetSymbolInfo(name))
        .Select(info => info.Symbol ?? info.CandidateSymbols.FirstOrDefault())
        .Where(symbol => symbol is INamedTypeSymbol or IMethodSymbol)
        .Select(symbol => symbol.Locations.FirstOrDefault()?.SourceTree)
        .Where(declaring => declaring is not null && declaring != model.SyntaxTree)
        .Select(declaring => new FileDependency(model.SyntaxTree.FilePath, declaring.FilePath));
}
