# A first Streaming lab, from put to cat. Its arguments are a local text, and a new folder in the file system.
cd "$(dirname "$0")"
hdfs dfs -mkdir -p "$2/in"
hdfs dfs -put "$1" "$2/in"
hadoop jar "$HADOOP_HOME"/share/hadoop/tools/lib/hadoop-streaming-*.jar \
  -files mapper.py,reducer.py \
  -input "$2/in" -output "$2/out" -mapper 'python3 mapper.py' -reducer 'python3 reducer.py' >&2
hdfs dfs -ls "$2/out" >&2
hdfs dfs -cat "$2/out/part-*"
