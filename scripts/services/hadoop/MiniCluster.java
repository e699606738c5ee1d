import java.io.File;
import java.io.FileOutputStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.apache.hadoop.mapred.JobConf;
import org.apache.hadoop.mapreduce.v2.MiniMRYarnCluster;

/** Usage: MiniCluster FOLDER hdfs|yarn. Prints "ready HTTP_PORT", and runs until its standard input closes. */
public class MiniCluster {
  public static void main(String[] args) {
    try {
      serve(new File(args[0]), args[1].equals("yarn"));
    } catch (Throwable error) {
      error.printStackTrace();
    }
    // The data is thrown away, so there is no need for Hadoop's slow, orderly stop.
    ProcessHandle.current().descendants().forEach(ProcessHandle::destroyForcibly);
    Runtime.getRuntime().halt(0);
  }

  static void serve(File folder, boolean withYarn) throws Exception {
    Configuration conf = new JobConf();
    MiniDFSCluster hdfs = new MiniDFSCluster.Builder(conf, new File(folder, "dfs")).build();
    hdfs.waitActive();
    hdfs.getFileSystem().mkdirs(hdfs.getFileSystem().getHomeDirectory());
    if (withYarn) {
      MiniMRYarnCluster yarn = new MiniMRYarnCluster("yarn", 1);
      yarn.init(conf);
      yarn.start();
      conf = yarn.getConfig();
    }
    writeSite(conf, new File(folder, "conf/core-site.xml"));
    System.out.println("ready " + hdfs.getNameNode().getHttpAddress().getPort());
    System.in.readAllBytes();
  }

  /** Clients need the ports that were just chosen. Defaults are left out, as they are of any site's files. */
  static void writeSite(Configuration conf, File file) throws Exception {
    Configuration site = new Configuration(false);
    for (var entry : conf) {
      String[] sources = conf.getPropertySources(entry.getKey());
      if (sources == null || !sources[0].endsWith("-default.xml")) site.set(entry.getKey(), entry.getValue());
    }
    // With this, clients would send their own class path to the tasks.
    site.unset("yarn.is.minicluster");
    // A small job with one reducer then runs in its master's JVM, where it still sorts, spills and merges.
    site.setBoolean("mapreduce.job.ubertask.enable", true);
    try (var out = new FileOutputStream(file)) {
      site.writeXml(out);
    }
  }
}
