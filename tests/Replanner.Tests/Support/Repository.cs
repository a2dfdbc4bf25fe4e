namespace Replanner.Tests.Support;

/// <summary>Files of the checkout, and the optional things that some tests need.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string PathOf(string relative) => Path.GetFullPath(Path.Combine(Root, relative));

    /// <summary>A path under the third-party data beside the checkout; skips the test without it.</summary>
    public static string SharedData(string relative)
    {
        var path = PathOf(Path.Combine("../shared/data", relative));
        Assert.SkipUnless(Path.Exists(path), "needs ../shared/data beside the checkout");
        return path;
    }

    /// <summary>A program's path; skips the test without it.</summary>
    public static string NeedProgram(string name)
    {
        var path = $"{Environment.GetEnvironmentVariable("PATH")}{Path.PathSeparator}/usr/sbin"
            .Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, name))
            .FirstOrDefault(File.Exists);
        Assert.SkipWhen(path is null, $"needs {name}");
        return path;
    }

    private static string FindRoot()
    {
        var directory = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(directory.FullName, "Replanner.sln")))
        {
            directory = directory.Parent
                ?? throw new InvalidOperationException("The tests must run inside the checkout.");
        }

        return directory.FullName;
    }
}
