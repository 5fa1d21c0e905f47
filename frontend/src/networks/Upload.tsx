import { Download } from "lucide-preact";
import { useContext } from "preact/hooks";
import { Planners } from "../api/catalogue";
import { Card } from "../ui/Page";
import { DropZone } from "../uploads/DropZone";

export function Upload(props: { reading: string; onFiles: (files: File[]) => void }) {
  const planners = useContext(Planners);
  return (
    <Card title="Add your own network" note="It is checked before it is stored." width="half">
      <DropZone prompt="Drop a workbook here" {...props} />
      <p class="templates">
        Blank templates:
        {planners.map(({ name, title, question }) => (
          <a key={name} href={`/api/v1/planners/${name}/template`} title={question} download>
            <Download size={14} />
            {title}
          </a>
        ))}
      </p>
    </Card>
  );
}
